#include "engine/linear/libraries.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

#define QUOTE(text) #text
#define VERSIONED(name, version) name QUOTE(version)
#define CHOLMOD_FILE VERSIONED("libcholmod.so.", CHOLMOD_MAIN_VERSION)
#define OPENBLAS_FILE "libopenblas.so.0"

enum {
    CODE_BYTES = 64 << 20, /* ample for both, and for the libraries behind them */
    BUFFER_BYTES = 129 << 20
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* Written under `lock`. */
static struct {
    bool loaded, has_buffer;
    gf_cholmod cholmod;
    __typeof__(cholmod_version) *version;
    char *(*get_config)(void);
    int (*get_num_threads)(void);
    void (*set_num_threads)(int count);
    void (*dpotrf)(const char *triangle, const int *size, double *matrix, const int *stride,
                   int *info);
} shared;

/* OpenBLAS starts a thread for each further core that the loading thread may run on. Its symbols
 * are made global so that CHOLMOD finds them before those of the system's default BLAS. */
static void *open_blas(void)
{
    cpu_set_t allowed, one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    const bool narrowed = sched_getaffinity(0, sizeof allowed, &allowed) == 0 &&
                          sched_setaffinity(0, sizeof one, &one) == 0;
    void *library = dlopen(OPENBLAS_FILE, RTLD_LAZY | RTLD_GLOBAL);
    if (narrowed)
        sched_setaffinity(0, sizeof allowed, &allowed);
    return library;
}

static bool find_functions(void *blas, void *cholmod)
{
    const struct {
        void *library;
        const char *name;
        void *pointer;
    } functions[] = {
        {blas, "openblas_get_config", (void *)&shared.get_config},
        {blas, "openblas_get_num_threads", (void *)&shared.get_num_threads},
        {blas, "openblas_set_num_threads", (void *)&shared.set_num_threads},
        {blas, "dpotrf_", (void *)&shared.dpotrf},
        {cholmod, "cholmod_version", (void *)&shared.version},
        {cholmod, "cholmod_start", (void *)&shared.cholmod.start},
        {cholmod, "cholmod_finish", (void *)&shared.cholmod.finish},
        {cholmod, "cholmod_analyze", (void *)&shared.cholmod.analyze},
        {cholmod, "cholmod_factorize", (void *)&shared.cholmod.factorize},
        {cholmod, "cholmod_solve2", (void *)&shared.cholmod.solve2},
        {cholmod, "cholmod_free_factor", (void *)&shared.cholmod.free_factor},
        {cholmod, "cholmod_free_dense", (void *)&shared.cholmod.free_dense},
    };
    for (size_t i = 0; i < GF_COUNT(functions); i++) {
        void *address = dlsym(functions[i].library, functions[i].name);
        if (!address)
            return false;
        memcpy(functions[i].pointer, &address, sizeof address);
    }
    return true;
}

static gf_status no_room(gf_error *error, const char *purpose, int bytes)
{
    return gf_fail(error, GF_NO_MEMORY,
                   "out of memory: the limit on address space (ulimit -v or -d) leaves no room for "
                   "the %d MiB of OpenBLAS's %s",
                   bytes >> 20, purpose);
}

static gf_status load(gf_error *error)
{
    if (shared.loaded)
        return GF_OK;
    if (!gf_has_room(CODE_BYTES))
        return no_room(error, "code", CODE_BYTES);
    void *blas = open_blas();
    void *cholmod = blas ? dlopen(CHOLMOD_FILE, RTLD_LAZY) : NULL;
    shared.loaded = cholmod && find_functions(blas, cholmod);
    return shared.loaded ? GF_OK
                         : gf_fail(error, GF_NUMERICAL, "cannot load the solver: %s", dlerror());
}

/* The smallest factorisation makes OpenBLAS map its buffer, which it keeps for later calls. */
static gf_status take_buffer(gf_error *error)
{
    /* Its threads, in a program that loaded it first, would change the last digits. Setting their
     * number, even to what it is, would start them again if that program has ended them. */
    if (shared.get_num_threads() != 1)
        shared.set_num_threads(1);
    if (shared.has_buffer)
        return GF_OK;
    if (!gf_has_room(BUFFER_BYTES))
        return no_room(error, "work space", BUFFER_BYTES);
    const int size = 1;
    double matrix = 1;
    int info = 0;
    shared.dpotrf("L", &size, &matrix, &size, &info);
    shared.has_buffer = true;
    return GF_OK;
}

gf_status gf_cholmod_load(gf_cholmod *cholmod, gf_error *error)
{
    pthread_mutex_lock(&lock);
    gf_status status = load(error);
    if (status == GF_OK)
        status = take_buffer(error);
    if (status == GF_OK)
        *cholmod = shared.cholmod;
    pthread_mutex_unlock(&lock);
    return status;
}

bool gf_blas_enter(void)
{
    return gf_memory_is_capped() && pthread_mutex_lock(&lock) == 0;
}

void gf_blas_leave(bool exclusive)
{
    if (exclusive)
        pthread_mutex_unlock(&lock);
}

const char *gf_libraries(char *buffer, size_t size)
{
    gf_error error;
    int version[3];
    pthread_mutex_lock(&lock);
    if (load(&error) == GF_OK) {
        shared.version(version);
        snprintf(buffer, size, "CHOLMOD %d.%d.%d, %s", version[0], version[1], version[2],
                 shared.get_config());
    } else {
        snprintf(buffer, size, "%s", error.message);
    }
    pthread_mutex_unlock(&lock);
    return buffer;
}
