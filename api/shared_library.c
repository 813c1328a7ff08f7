#include "api/shared_library.h"

#include <dlfcn.h>
#include <string.h>

bool shared_library_load(const char *title, const char *const files[],
                         const shared_function *functions, size_t count, api_error *error)
{
    void *library = NULL;
    while (!library && *files)
        library = dlopen(*files++, RTLD_NOW);
    for (size_t i = 0; i < count; i++) {
        void *address = library ? dlsym(library, functions[i].name) : NULL;
        if (!address)
            return api_fail(error, API_SYSTEM, "cannot load %s: %s", title, dlerror());
        /* ISO C has no cast from this to a function pointer. */
        memcpy(functions[i].pointer, &address, sizeof address);
    }
    return true;
}
