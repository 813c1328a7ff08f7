/* White noise on a square lattice of spacing L / 2, smoothed with the kernel exp(-2 (r / L)^2).
 * The kernel's convolution with itself is the covariance, exp(-(r / L)^2). Dividing by the norm of
 * the weights makes the variance exactly 1 at every point. The noise is a hash of the seed and the
 * node, so nothing depends on the mesh, and the field never repeats.
 *
 * Users' seeds stand for the rock that they give: no constant here may change. */
#include "engine/field/field.h"

#include <stdlib.h>

enum {
    NODES_PER_LENGTH = 2,
    WINDOW = 8, /* nodes along each axis; the weights left out are under 4e-4 */
    CACHE_COLUMNS = 2048,
    CACHE_ROWS = 16
};

static const double farthest_node = 1e14; /* beyond it, too few digits place a point among nodes */

typedef struct node {
    int64_t i, j;
    double noise;
    bool known;
} node;

/* The output function of SplitMix64 (Steele, Lea and Flood, 2014). */
static uint64_t mix(uint64_t bits)
{
    bits += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

static double uniform(uint64_t bits)
{
    return ((double)(bits >> 12) + 0.5) * 0x1p-52;
}

/* A standard normal number by Box and Muller. Neighbouring cells ask for the same nodes. */
static double noise_at(node *cache, uint64_t seed, int64_t i, int64_t j)
{
    node *slot = &cache[(uint64_t)j % CACHE_ROWS * CACHE_COLUMNS + (uint64_t)i % CACHE_COLUMNS];
    if (!slot->known || slot->i != i || slot->j != j) {
        const uint64_t bits = mix(mix(mix(seed) ^ (uint64_t)i) ^ (uint64_t)j);
        const double noise = sqrt(-2 * log(uniform(bits))) * cos(2 * GF_PI * uniform(mix(bits)));
        *slot = (node){i, j, noise, true};
    }
    return slot->noise;
}

/* Weights of norm 1 for the nodes round `place`, in node spacings. Returns the first node. */
static int64_t find_weights(double place, double weights[WINDOW])
{
    const double first = floor(place) - (0.5 * WINDOW - 1);
    double squares = 0;
    for (int n = 0; n < WINDOW; n++) {
        const double distance = (first + n - place) / NODES_PER_LENGTH;
        weights[n] = exp(-2 * distance * distance);
        squares += weights[n] * weights[n];
    }
    const double scale = 1 / sqrt(squares);
    for (int n = 0; n < WINDOW; n++)
        weights[n] *= scale;
    return (int64_t)first;
}

static double standard_field(node *cache, uint64_t seed, gf_point place)
{
    double across[WINDOW];
    double up[WINDOW];
    const int64_t i = find_weights(place.x, across);
    const int64_t j = find_weights(place.y, up);
    double sum = 0;
    for (int n = 0; n < WINDOW; n++) {
        double row = 0;
        for (int m = 0; m < WINDOW; m++)
            row += across[m] * noise_at(cache, seed, i + m, j + n);
        sum += up[n] * row;
    }
    return sum;
}

static gf_status refuse(gf_error *error, const char *key, const char *rule, double value)
{
    gf_describe(error, GF_BAD_INPUT, "must be %s, got %g", rule, value);
    return gf_blame(error, "/%s", key);
}

gf_status gf_lognormal_sample(const gf_lognormal *field, const gf_mesh *mesh, double *values,
                              gf_error *error)
{
    const double length = field->correlation_length;
    if (!(field->median > 0))
        return refuse(error, "median", "above 0", field->median);
    if (!(field->sigma >= 0))
        return refuse(error, "sigma", "at least 0", field->sigma);
    if (!(length > 0))
        return refuse(error, "correlation_length", "above 0", length);
    node *cache = NULL;
    if (!GF_NEW(cache, CACHE_ROWS * CACHE_COLUMNS))
        return gf_no_memory(error);
    gf_status status = GF_OK;
    for (int k = 0; !status && k < mesh->cells; k++) {
        const gf_point place =
            gf_times(NODES_PER_LENGTH / length, gf_plus(mesh->origin, mesh->centroid[k]));
        if (fabs(place.x) < farthest_node && fabs(place.y) < farthest_node)
            values[k] =
                field->median * exp(field->sigma * standard_field(cache, field->seed, place));
        else
            status = refuse(error, "correlation_length",
                            "more than the round-off of the mesh's coordinates", length);
    }
    free(cache);
    return status;
}
