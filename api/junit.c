#include "api/junit.h"

#include "api/summary.h"
#include "api/text.h"

static void write_attribute(FILE *out, const char *name, const char *value)
{
    fprintf(out, " %s=\"", name);
    text_write_xml(out, value);
    putc('"', out);
}

static void open_case(FILE *out, const char *suite, const char *name, double seconds)
{
    fputs("    <testcase", out);
    write_attribute(out, "classname", suite);
    write_attribute(out, "name", name);
    fprintf(out, " time=\"%.3f\">", seconds);
}

/* `problem` is "error", "failure" or NULL. */
static void write_outcome(FILE *out, const char *problem, const char *message)
{
    const char *element = problem ? problem : "system-out";
    fprintf(out, "<%s", element);
    if (problem)
        write_attribute(out, "message", message);
    putc('>', out);
    text_write_xml(out, message);
    fprintf(out, "</%s>", element);
}

static void write_warnings(FILE *out, const json_t *summary)
{
    const json_t *messages = json_object_get(summary, "warnings");
    const json_t *codes = json_object_get(summary, "warning_codes");
    if (json_array_size(messages) == 0)
        return;
    fputs("<system-err>", out);
    for (size_t i = 0; i < json_array_size(messages); i++) {
        text_write_xml(out, json_string_value(json_array_get(codes, i)));
        fputs(": ", out);
        text_write_xml(out, json_string_value(json_array_get(messages, i)));
        putc('\n', out);
    }
    fputs("</system-err>", out);
}

static bool has_passed(const json_t *check)
{
    return json_object_get(check, "passed") == json_true();
}

static double seconds_of(const junit_run *run)
{
    return json_number_value(json_object_get(run->summary, "seconds"));
}

static void write_totals(FILE *out, const junit_run *runs, size_t count)
{
    size_t tests = count, failures = 0, errors = 0;
    double seconds = 0;
    for (const junit_run *run = runs; run < runs + count; run++) {
        const json_t *checks = json_object_get(run->summary, "checks");
        tests += json_array_size(checks);
        for (size_t i = 0; i < json_array_size(checks); i++)
            failures += !has_passed(json_array_get(checks, i));
        errors += !json_is_object(run->summary);
        seconds += seconds_of(run);
    }
    fprintf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\">\n", tests, failures,
            errors, seconds);
}

static void write_suite(FILE *out, const junit_run *run)
{
    const char *suite = run->name && run->name[0] ? run->name : "gemflow";
    fputs("  <testsuite", out);
    write_attribute(out, "name", suite);
    write_totals(out, run, 1);

    open_case(out, suite, "run", seconds_of(run));
    if (json_is_object(run->summary))
        write_outcome(out, NULL, "the run finished");
    else
        write_outcome(out, "error", run->failure ? run->failure : "the run did not finish");
    write_warnings(out, run->summary);
    fputs("</testcase>\n", out);

    const json_t *checks = json_object_get(run->summary, "checks");
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        const char *subject = json_string_value(json_object_get(check, "name"));
        char message[SUMMARY_CHECK_SIZE];
        summary_describe_check(check, message);
        open_case(out, suite, subject ? subject : "", 0);
        write_outcome(out, has_passed(check) ? NULL : "failure", message);
        fputs("</testcase>\n", out);
    }
    fputs("  </testsuite>\n", out);
}

bool junit_write(FILE *out, const junit_run *runs, size_t count, api_error *error)
{
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites", out);
    write_totals(out, runs, count);
    for (size_t i = 0; i < count; i++)
        write_suite(out, &runs[i]);
    fputs("</testsuites>\n", out);
    return text_finish(out, error);
}
