#include "scheduler/remote/launcher.h"

#include "common/memory.h"
#include "scheduler/scenario/decode_step.h"
#include "scheduler/scenario/groups.h"
#include "scheduler/swarm/local.h"

bool mode_allows(SwarmMode mode, const Step *step, Error *error) {
    return mode != MODE_IN_PROCESS || step_runs_in_process(step, error);
}

static bool flags_agree(const LaunchOptions *options, Error *error) {
    const NetworkOptions *network = &options->network;
    const struct {
        bool given;
        const char *flag;
        bool needs_spawn;
    } flags[] = {{network->fresh_robots, "--fresh-robots", true},
                 {network->children.command != NULL, "--robot-command", true},
                 {options->robot_key != NULL, "--robot-key", true},
                 {options->listen != NULL, "--listen", false},
                 {options->key != NULL, "--key", false}};
    for (size_t i = 0; i < LENGTH_OF(flags); i++) {
        if (flags[i].given && (options->mode == MODE_IN_PROCESS ||
                               (flags[i].needs_spawn && options->mode == MODE_NO_SPAWN))) {
            return bad_input(error, "%s has no effect with %s", flags[i].flag,
                             options->mode == MODE_IN_PROCESS ? "--in-process" : "--no-spawn");
        }
    }
    if (decider_is_users(&network->decider) && options->mode == MODE_NO_SPAWN) {
        return bad_input(error,
                         "%s has no effect with --no-spawn, because a scheduler "
                         "cannot send a command; give it to each robotd",
                         network->decider.plugin ? "--plugin" : "--program");
    }
    if (options->network.decider.caller.show_errors && options->mode == MODE_NO_SPAWN) {
        return bad_input(error,
                         "--show-stderr has no effect with --no-spawn; give it to each robotd");
    }
    if (options->command_robots && !network->children.command) {
        return bad_input(error, "--command-for needs --robot-command");
    }
    if (options->robot_key && !options->key) {
        return bad_input(error, "--robot-key needs --key");
    }
    return !(options->key && options->insecure) ||
           bad_input(error, "give --key or --insecure, not both");
}

static bool choose_address(Launcher *self, Error *error) {
    const LaunchOptions *options = &self->options;
    const char *usual = options->mode == MODE_SPAWN ? "127.0.0.1:0" : DEFAULT_ADDRESS;
    Address named;
    if (!address_parse(options->listen ? options->listen : usual, true, &named, error) ||
        !address_resolve(&named, 0, &self->address, error)) {
        error->status = STATUS_BAD_INPUT;
        return error_within(error, "--listen");
    }
    return address_is_loopback(&self->address) || options->key || options->insecure ||
           bad_input(error,
                     "--listen: %s can be reached from other machines; give --key (from `scheduler "
                     "keygen`), or --insecure to admit anyone",
                     named.host);
}

static bool load_keys(Launcher *self, Error *error) {
    const LaunchOptions *options = &self->options;
    if (!keys_load(options->key, ROLE_SCHEDULER, &self->keys, error)) {
        return false;
    }
    if (options->mode != MODE_SPAWN) {
        return true;
    }
    const char *slash = strrchr(options->key, '/');
    self->robot_key = options->robot_key
                          ? copy_text(options->robot_key)
                          : format_text("%.*srobot.key",
                                        slash ? (int)(slash + 1 - options->key) : 0, options->key);
    Keys robot;
    if (!keys_load(self->robot_key, ROLE_ROBOT, &robot, error)) {
        return error_within(error, "the robots' key (--robot-key)");
    }
    bool paired = keys_know(&self->keys, ROLE_ROBOT, &robot.public_key) &&
                  keys_know(&robot, ROLE_SCHEDULER, &self->keys.public_key);
    keys_free(&robot);
    self->options.network.children.key = self->robot_key;
    return paired || bad_input(error, "%s is not a robot key of %s", self->robot_key, options->key);
}

bool launcher_prepare(Launcher *self, const LaunchOptions *options, const Scenario *scenario,
                      Error *error) {
    *self = (Launcher){.options = *options};
    NetworkOptions *network = &self->options.network;
    network->spawn = options->mode == MODE_SPAWN;
    network->children.algorithm =
        (decider_is_users(&network->decider) ? &PROGRAM_ALGORITHM : scenario->algorithm)->name;
    if (!flags_agree(options, error)) {
        return false;
    }
    Node robots = {.source = "--command-for", .text = (char *)options->command_robots};
    RobotList *chosen = &network->children.command_robots;
    if (robots.text && !robot_list_decode(&robots, "it", scenario->setup.count, chosen, error)) {
        return false;
    }
    if (robots.text && chosen->count == 0) {
        return node_error(&robots, error, "no robot is named");
    }
    return options->mode == MODE_IN_PROCESS ||
           (choose_address(self, error) && (!options->key || load_keys(self, error)));
}

bool launcher_can_run(const LaunchOptions *options, const Scenario *scenario, Error *error) {
    const Algorithm *algorithm = scenario->algorithm;
    return algorithm->decide || decider_is_users(&options->network.decider) ||
           options->mode == MODE_NO_SPAWN || options->network.children.command ||
           bad_input(error, "the algorithm is '%s', which is not built in; give %s or --no-spawn",
                     algorithm->name,
                     algorithm == &PROGRAM_ALGORITHM ? "--program" : "--robot-command");
}

static void attend(void *hub, double seconds) { hub_wait(hub, seconds); }

bool launcher_open(Launcher *self, const Scenario *scenario, bool controlled, Error *error) {
    const LaunchOptions *options = &self->options;
    if (options->mode == MODE_IN_PROCESS) {
        self->hub = controlled ? hub_new(NULL) : NULL;
        self->swarm = local_swarm_new(scenario->algorithm,
                                      &(LocalOptions){.decider = options->network.decider,
                                                      .robots = scenario->setup.count,
                                                      .threads = options->threads,
                                                      .attend = self->hub ? attend : NULL,
                                                      .context = self->hub});
        return true;
    }
    if (!ports_make_room(scenario->setup.count, error)) {
        return false;
    }
    self->hub = hub_new(options->key ? &self->keys : NULL);
    if (ports_bind(self->hub, &self->address, controlled && options->key, &self->ports, error)) {
        self->swarm = network_swarm_new(scenario->setup.count, &options->network, self->hub,
                                        &self->ports, error);
    }
    return self->swarm != NULL;
}

void launcher_close(Launcher *self) {
    swarm_destroy(&self->swarm);
    ports_close(&self->ports);
    hub_destroy(&self->hub);
    keys_free(&self->keys);
    free(self->robot_key);
    free(self->options.network.children.command_robots.robots);
    *self = (Launcher){0};
}
