// scheduler view
#include "common/log.h"
#include "scheduler/cli/client_flags.h"
#include "scheduler/control/socket_path.h"
#include "scheduler/net/interrupt.h"

#include <poll.h>
#include <stdlib.h>

static const Flag PAGE_FLAGS[] = {
    {"--new", NULL, "Attach to no run, and begin with an empty canvas"},
    FLAG_PAGE_PORT,
    FLAG_IN_CONTAINER,
    FLAG_NO_OPEN,
    {NULL, NULL, NULL}};

static bool check_flags(const Arguments *arguments, ClientOptions *run, Error *error) {
    for (const Flag *flag = CLIENT_FLAGS; flag->name && flag_given(arguments, "--new"); flag++) {
        if (flag_given(arguments, flag->name)) {
            return bad_input(error, "--new attaches to no run, so %s cannot go with it",
                             flag->name);
        }
    }
    return client_options_from(arguments, run, error);
}

static bool serve(const LivePageOptions *options, const ClientOptions *run, Error *error) {
    LivePage *page = live_page_new(options, run, 0, error);
    if (!page) {
        return false;
    }
    interrupt_install();
    live_page_announce(page, stdout);
    while (interrupt_check(error)) {
        poll(NULL, 0, 200);
    }
    live_page_destroy(&page);
    return true;
}

// The socket is found and the key read only once, so every command goes to the run that is shown.
static int view_command(Arguments *arguments) {
    ClientOptions run;
    bool attaches = !flag_given(arguments, "--new");
    LivePageOptions options;
    Keys keys = {0};
    Error error;
    if (!check_flags(arguments, &run, &error) ||
        !live_page_options_from(arguments, &options, &error)) {
        return error_report(&error);
    }
    char *found = NULL;
    if (attaches && !run.path && !run.connect) {
        run.path = found = socket_path_find(&error);
        if (!found) {
            int status = error_report(&error);
            log_line("for an empty canvas, give --new");
            return status;
        }
    }
    run.keys = run.key ? &keys : NULL;
    bool ok = (!run.key || keys_load(run.key, ROLE_CONTROL, &keys, &error)) &&
              serve(&options, attaches ? &run : NULL, &error);
    keys_free(&keys);
    free(found);
    return ok ? STATUS_OK : error_report(&error);
}

const Command VIEW_COMMAND = {
    "view",
    "",
    0,
    0,
    "Watch a running scheduler in a browser, and be its adversary",
    "It prints the page's address, and serves it until it is interrupted. The run goes on "
    "without it.\n\n"
    "Exit status: 0 it served the page; 2 bad usage; 3 no scheduler answered, or the port is "
    "taken.",
    {CLIENT_GROUP, {"The page:", PAGE_FLAGS}},
    view_command};
