#include "engine/formula/functions.h"

#include "engine/base/base.h"

/* These pass a NaN on, so that it is reported and not hidden. */

static double sign(double x)
{
    return isnan(x) ? x : (double)((x > 0) - (x < 0));
}

static double modulo(double x, double period)
{
    return x - period * floor(x / period);
}

static double choose(double condition, double then, double otherwise)
{
    if (isnan(condition))
        return condition;
    return condition != 0 ? then : otherwise;
}

static double least(const double *values, int count)
{
    double result = values[0];
    for (int i = 1; i < count; i++)
        if (values[i] < result || isnan(values[i]))
            result = values[i];
    return result;
}

static double greatest(const double *values, int count)
{
    double result = values[0];
    for (int i = 1; i < count; i++)
        if (values[i] > result || isnan(values[i]))
            result = values[i];
    return result;
}

static double total(const double *values, int count)
{
    double result = 0;
    for (int i = 0; i < count; i++)
        result += values[i];
    return result;
}

static double average(const double *values, int count)
{
    return total(values, count) / count;
}

static const gf_function functions[] = {
    {"sin", GF_SHAPE_WAVE, .of_one = sin},
    {"cos", GF_SHAPE_WAVE, .of_one = cos},
    {"tan", GF_SHAPE_TANGENT, .of_one = tan},
    {"asin", GF_SHAPE_UNIT, .of_one = asin},
    {"acos", GF_SHAPE_UNIT, .of_one = acos},
    {"arcsin", GF_SHAPE_UNIT, .of_one = asin},
    {"arccos", GF_SHAPE_UNIT, .of_one = acos},
    {"atanh", GF_SHAPE_UNIT, .of_one = atanh},
    {"atan", GF_SHAPE_SMOOTH, .of_one = atan},
    {"arctan", GF_SHAPE_SMOOTH, .of_one = atan},
    {"sinh", GF_SHAPE_SMOOTH, .of_one = sinh},
    {"cosh", GF_SHAPE_SMOOTH, .of_one = cosh},
    {"tanh", GF_SHAPE_SMOOTH, .of_one = tanh},
    {"asinh", GF_SHAPE_SMOOTH, .of_one = asinh},
    {"exp", GF_SHAPE_SMOOTH, .of_one = exp},
    {"cbrt", GF_SHAPE_SMOOTH, .of_one = cbrt},
    {"erf", GF_SHAPE_SMOOTH, .of_one = erf},
    {"erfc", GF_SHAPE_SMOOTH, .of_one = erfc},
    {"acosh", GF_SHAPE_FROM_ONE, .of_one = acosh},
    {"ln", GF_SHAPE_POSITIVE, .of_one = log},
    {"log", GF_SHAPE_POSITIVE, .of_one = log},
    {"log2", GF_SHAPE_POSITIVE, .of_one = log2},
    {"log10", GF_SHAPE_POSITIVE, .of_one = log10},
    {"sqrt", GF_SHAPE_POSITIVE, .of_one = sqrt},
    {"abs", GF_SHAPE_ABS, .of_one = fabs},
    {"fabs", GF_SHAPE_ABS, .of_one = fabs},
    {"sign", GF_SHAPE_SIGN, .of_one = sign},
    {"floor", GF_SHAPE_STAIRS, .of_one = floor, .riser = 1},
    {"ceil", GF_SHAPE_STAIRS, .of_one = ceil, .riser = 0},
    {"round", GF_SHAPE_STAIRS, .of_one = round, .riser = 0.5},
    {"rint", GF_SHAPE_STAIRS, .of_one = rint, .riser = 0.5},
    {"pow", GF_SHAPE_POW, .of_two = pow},
    {"atan2", GF_SHAPE_ATAN2, .of_two = atan2},
    {"arctan2", GF_SHAPE_ATAN2, .of_two = atan2},
    {"hypot", GF_SHAPE_HYPOT, .of_two = hypot},
    {"mod", GF_SHAPE_MOD, .of_two = modulo},
    {"if", GF_SHAPE_IF, .of_three = choose},
    {"min", GF_SHAPE_MIN, .of_many = least},
    {"max", GF_SHAPE_MAX, .of_many = greatest},
    {"sum", GF_SHAPE_SUM, .of_many = total},
    {"avg", GF_SHAPE_AVG, .of_many = average},
};

const gf_function *gf_function_at(size_t index)
{
    return index < GF_COUNT(functions) ? &functions[index] : NULL;
}

const gf_function *gf_function_find(gf_span name)
{
    for (size_t i = 0; i < GF_COUNT(functions); i++)
        if (gf_span_is(name, functions[i].name))
            return &functions[i];
    return NULL;
}
