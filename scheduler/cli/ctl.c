// scheduler ctl
#include "common/log.h"
#include "common/memory.h"
#include "scheduler/cli/client_flags.h"
#include "scheduler/cli/command.h"
#include "scheduler/control/client.h"
#include "scheduler/input/fields.h"
#include "scheduler/output/json_text.h"
#include "scheduler/report/summary.h"
#include "scheduler/scenario/names.h"
#include "scheduler/world/action/action.h"

static const Flag FLAGS[] = {FLAG_JSON, {NULL, NULL, NULL}};

// The actions' own amounts are added after these.
static Flag FAULT_FLAGS[MOST_NAMES] = {
    {"--robot", "I", "In place of ROBOTS"},
    {"--group", "NAME", "In place of ROBOTS: one of the scenario's groups"},
    {"--random", "K", "In place of ROBOTS: K of them, drawn from the seed"},
    {"--round", "R", "When it begins (default: the next round)"},
    {"--until", "R|end", "The last round of a range"},
    {"--redraw", NULL, "Draw again in each round of the range"},
    {"--message", "look|move", "drop, delay, duplicate: which message"},
    {"--to", "X,Y", "byzantine, displace: where to; may be repeated, for a point a round"},
    {"--by", "X,Y", "byzantine, displace: or how far"},
    {NULL, NULL, NULL}};

__attribute__((constructor)) static void add_amount_flags(void) {
    static char names[MOST_NAMES][32];
    NameList keys = {0};
    Flag *next = FAULT_FLAGS;
    while (next->name) {
        next++;
    }
    for (size_t i = 0; ACTIONS[i]; i++) {
        const Amount *amount = &ACTIONS[i]->amount;
        if (amount->key && name_list_add(&keys, amount->key)) {
            snprintf(names[i], sizeof names[i], "--%s", amount->key);
            *next++ = (Flag){names[i], "X", amount->help};
        }
    }
}

static const char *const VERBS[] = {"status", "pause", "resume", "step", "stop", "events", NULL};

// The scheduler checks every value, so they are sent as they were typed.
static json_t *points_from(const Arguments *arguments, const char *flag) {
    size_t count = 0;
    const char **texts = flag_texts(arguments, flag, &count);
    json_t *points = json_array();
    for (size_t i = 0; i < count; i++) {
        char *x = copy_text(texts[i]);
        char *y = x;
        strsep(&y, ",");
        json_array_append_new(points, json_pack("[oo]", text_to_json(text_trim(x)),
                                                text_to_json(y ? text_trim(y) : "")));
        free(x);
    }
    free(texts);
    return points;
}

static json_t *fault_request(const Arguments *arguments) {
    json_t *step = json_pack("{ss}", "action", arguments->words[0]);
    if (arguments->word_count > 1) {
        json_object_set_new(step, "robots", text_to_json(arguments->words[1]));
    }
    for (const Flag *flag = FAULT_FLAGS; flag->name; flag++) {
        const char *text = flag_text(arguments, flag->name);
        bool points = flag->value && strcmp(flag->value, "X,Y") == 0;
        if (text) {
            json_object_set_new(step, flag->name + 2,
                                points ? points_from(arguments, flag->name) : text_to_json(text));
        }
    }
    return json_pack("{ss so}", "command", "fault", "step", step);
}

static json_t *request_from(const Arguments *arguments, Error *error) {
    const char *verb = arguments->words[0];
    for (size_t i = 0; ACTIONS[i]; i++) {
        if (strcmp(verb, ACTIONS[i]->name) == 0) {
            return fault_request(arguments);
        }
    }
    const char *known = nearest_name(verb, NAMES(VERBS));
    if (!known || strcmp(known, verb) != 0) {
        known = known ? known : nearest_name(verb, NAMES_VIA(ACTIONS));
        error_format(error, STATUS_BAD_INPUT, "ctl has no command '%s'; %s%s%s", verb,
                     known ? "did you mean '" : "see `scheduler ctl --help`", known ? known : "",
                     known ? "'?" : "");
        return NULL;
    }
    const char *stray =
        arguments->word_count > 1 && strcmp(verb, "step") != 0 ? arguments->words[1] : NULL;
    for (const Flag *flag = FAULT_FLAGS; flag->name; flag++) {
        stray = flag_given(arguments, flag->name) ? flag->name : stray;
    }
    if (stray) {
        error_format(error, STATUS_BAD_INPUT, "'%s' cannot go with %s", stray, verb);
        return NULL;
    }
    return json_pack("{ss so*}", "command", verb, "rounds",
                     arguments->word_count > 1 ? text_to_json(arguments->words[1]) : NULL);
}

static json_int_t number_in(const json_t *json, const char *key) {
    return json_integer_value(json_object_get(json, key));
}

static char *describe(json_t *json) {
    const char *type = json_member_text(json, "type");
    char *detail =
        json_text(json_object_get(json, json_object_get(json, "step") ? "step" : "crashed"));
    char *headline = json_object_get(json, "outcome") ? summary_headline(json) : copy_text("");
    char *text = NULL;
    if (json_object_get(json, "step")) {
        text = format_text("accepted %s", detail);
    } else if (!type[0]) {
        text = format_text("%s after round %lld; %lld of %lld robots joined; crashed %s%s%s",
                           json_member_text(json, "state"), number_in(json, "round"),
                           number_in(json, "joined"), number_in(json, "robots"), detail,
                           headline[0] ? "; " : "", headline);
    } else if (strcmp(type, "round") == 0) {
        text = format_text("round %lld: crashed %s", number_in(json, "round"), detail);
    } else if (strcmp(type, "gap") == 0) {
        text = format_text("missed %lld events", number_in(json, "missed"));
    } else {
        text = format_text("%s: %s%s%s", type, json_member_text(json, "state"),
                           json_member_text(json, "message"), headline);
    }
    free(detail);
    free(headline);
    return text;
}

static void print_message(json_t *json, bool as_json) {
    char *text = as_json ? json_text(json) : describe(json);
    if (!as_json) {
        text_disarm(text);
    }
    puts(text);
    fflush(stdout);
    free(text);
}

// A line for each host or container, unless all are this scheduler's own.
static void print_hosts(json_t *status) {
    json_t *hosts = json_object_get(status, "hosts");
    json_t *robots_by_host = json_object();
    for (size_t i = 0; i < json_array_size(hosts); i++) {
        const char *host = json_string_value(json_array_get(hosts, i));
        if (host && !json_object_get(robots_by_host, host)) {
            json_object_set_new(robots_by_host, host, json_array());
        }
        json_array_append_new(host ? json_object_get(robots_by_host, host) : NULL,
                              json_integer((json_int_t)i));
    }
    bool telling = !json_object_get(status, "processes") || json_object_size(robots_by_host) > 1;
    for (void *at = telling ? json_object_iter(robots_by_host) : NULL; at;
         at = json_object_iter_next(robots_by_host, at)) {
        char *robots = json_text(json_object_iter_value(at));
        char *line = format_text("  %s: robots %s", json_object_iter_key(at), robots);
        text_disarm(line);
        puts(line);
        free(line);
        free(robots);
    }
    json_decref(robots_by_host);
}

static void print_awaited(json_t *status) {
    json_t *robots = json_object_get(status, "waiting_for");
    if (json_array_size(robots) > 0) {
        char *text = json_text(robots);
        text_disarm(text);
        printf("  waiting for robots %s\n", text);
        free(text);
    }
}

static bool converse(ControlClient *client, json_t *request, bool as_json, Error *error) {
    const char *command = json_member_text(request, "command");
    bool streaming = strcmp(command, "events") == 0;
    if (!client_send(client, request, error)) {
        return false;
    }
    for (bool more = true; more;) {
        json_t *json = client_receive(client, error);
        if (!json) {
            return false;
        }
        bool refused = json_is_false(json_object_get(json, "ok"));
        if (!refused || as_json) {
            print_message(json, as_json);
        }
        if (!as_json && strcmp(command, "status") == 0) {
            print_awaited(json);
            print_hosts(json);
        }
        error_format(error, STATUS_BAD_INPUT, "%s", json_member_text(json, "error"));
        more = streaming && strcmp(json_member_text(json, "type"), "end") != 0;
        json_decref(json);
        if (refused) {
            return false;
        }
    }
    return true;
}

static int ctl_command(Arguments *arguments) {
    ClientOptions options;
    Error error;
    json_t *request = request_from(arguments, &error);
    bool ok = request && client_options_from(arguments, &options, &error);
    ControlClient *client = ok ? client_new(&options, &error) : NULL;
    ok = client && converse(client, request, flag_given(arguments, "--json"), &error);
    client_destroy(&client);
    json_decref(request);
    return ok ? STATUS_OK : error_report(&error);
}

const Command CTL_COMMAND = {
    "ctl",
    "COMMAND [K|ROBOTS]",
    1,
    2,
    "Watch, pace and inject faults into a running scheduler",
    "COMMAND is status, pause, resume, step [K], stop or events. Or it is a fault, for ROBOTS such "
    "as 3, 0,4 or all: crash, recover, sleep, kill or any other that `scheduler check --list` "
    "names.\n\n"
    "Exit status: 0 done; 2 the command was refused; 3 no scheduler answered.",
    {CLIENT_GROUP, {"For faults:", FAULT_FLAGS}, {"Output:", FLAGS}},
    ctl_command};
