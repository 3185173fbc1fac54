#include "scheduler/render/shared_library.h"

#include <dlfcn.h>
#include <string.h>

const char *shared_library_load(const char *file, const char *const *names, void *pointers) {
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    void *function = library;
    for (char *next = pointers; function && *names; names++) {
        function = dlsym(library, *names);
        next = mempcpy(next, &function, sizeof function);
    }
    return function ? NULL : dlerror();
}
