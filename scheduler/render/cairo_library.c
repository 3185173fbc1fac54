#include "scheduler/render/cairo_library.h"

#include "common/memory.h"

#include <dlfcn.h>
#include <string.h>

static const struct {
    const char *name;
    size_t offset;
} FUNCTIONS[] = {
#define ENTRY(name) {"cairo_" #name, offsetof(CairoLibrary, name)},
    CAIRO_FUNCTIONS(ENTRY)
#undef ENTRY
};

static bool find(void *handle, const char *name, void *function) {
    void *address = dlsym(handle, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

bool cairo_library_load(CairoLibrary *library, Error *error) {
    void *handle = dlopen("libcairo.so.2", RTLD_NOW | RTLD_LOCAL);
    bool ok = handle != NULL;
    for (size_t i = 0; ok && i < LENGTH_OF(FUNCTIONS); i++) {
        ok = find(handle, FUNCTIONS[i].name, (char *)library + FUNCTIONS[i].offset);
    }
    if (!ok) {
        return bad_input(
            error, "PDF and PNG need Cairo, from the package libcairo2; SVG needs nothing (%s)",
            dlerror());
    }
    find(handle, "FcFini", &library->forget_fonts);
    return true;
}

void cairo_library_tidy(const CairoLibrary *library) {
    library->debug_reset_static_data();
    if (library->forget_fonts) {
        library->forget_fonts();
    }
}
