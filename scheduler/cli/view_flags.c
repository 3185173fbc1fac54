#include "scheduler/cli/view_flags.h"

#include "scheduler/cli/catalogue.h"
#include "scheduler/input/fields.h"

bool live_view_options_from(const Arguments *arguments, LiveViewOptions *options, Error *error) {
    *options = (LiveViewOptions){0, !flag_given(arguments, "--no-open"), catalogue_json};
    return field_whole(flag_node(arguments, "--view-port"), "it", 0, UINT16_MAX, &options->port,
                       error);
}
