/* The table of keys as JSON, for tools/generate/keys.js. */
#ifndef TOOLS_DESCRIBE_KEYS_H
#define TOOLS_DESCRIBE_KEYS_H

#include <jansson.h>

json_t *describe_request(void);

#endif
