#include "scheduler/cli/client_flags.h"

#include "scheduler/cli/catalogue.h"
#include "scheduler/input/fields.h"

const Flag CLIENT_FLAGS[] = {
    {"--control", "PATH", "Its control socket (default: that of your one running scheduler)"},
    {"--connect", "HOST:PORT", "Or the address that its robots are given, if it has keys"},
    {"--key", "FILE", "A control key from `scheduler keygen`"},
    {"--timeout", "SECONDS", "Give up after this long without a sign of life (default 10)"},
    {NULL, NULL, NULL}};

bool client_options_from(const Arguments *arguments, ClientOptions *options, Error *error) {
    *options = (ClientOptions){flag_text(arguments, "--control"), flag_text(arguments, "--connect"),
                               flag_text(arguments, "--key"), 10};
    return field_real(flag_node(arguments, "--timeout"), "it", 0.1, 1e7, &options->timeout,
                      error) &&
           (!options->path || !options->connect ||
            bad_input(error, "give --control or --connect, not both"));
}

bool live_page_options_from(const Arguments *arguments, LivePageOptions *options, Error *error) {
    *options = (LivePageOptions){.in_container = flag_given(arguments, "--view-in-container"),
                                 .opens_browser = !flag_given(arguments, "--no-open"),
                                 .catalogue = catalogue_json};
    return field_whole(flag_node(arguments, "--view-port"), "it", 0, UINT16_MAX, &options->port,
                       error) &&
           (options->port || !options->in_container ||
            bad_input(error, "--view-in-container needs the --view-port that is published"));
}
