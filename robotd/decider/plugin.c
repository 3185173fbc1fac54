#include "robotd/decider/plugin.h"

#include "common/memory.h"

#include <dlfcn.h>
#include <string.h>

bool plugin_open(Plugin *self, const char *path, Error *error) {
    // A bare name would be sought among the system's libraries.
    char *file = format_text("%s%s", strchr(path, '/') ? "" : "./", path);
    *self = (Plugin){.handle = dlopen(file, RTLD_NOW | RTLD_LOCAL)};
    free(file);
    if (!self->handle) {
        return bad_input(error, "cannot load the plug-in: %s", dlerror());
    }
    const cs_plugin *plugin = dlsym(self->handle, "cs_this_plugin");
    if (!plugin) {
        return bad_input(
            error, "%s has no symbol cs_this_plugin; end its source with CS_PLUGIN(your_function);",
            path);
    }
    if (plugin->version != CS_PLUGIN_VERSION) {
        return bad_input(error,
                         "%s is a plug-in of version %d, and this release loads version %d; build "
                         "it with this release's conic_swarm.h",
                         path, plugin->version, CS_PLUGIN_VERSION);
    }
    if (plugin->look_size > sizeof(cs_look)) {
        return bad_input(error, "%s was built for a later release, whose looks have more fields",
                         path);
    }
    self->decide = plugin->decide;
    return self->decide || bad_input(error, "%s names no function in CS_PLUGIN()", path);
}

void plugin_close(Plugin *self) {
    if (self->handle) {
        dlclose(self->handle);
    }
    *self = (Plugin){0};
}
