#include "scheduler/cli/launch_flags.h"

#include "scheduler/input/fields.h"

const Flag LAUNCH_FLAGS[] = {
    {"--in-process", NULL, "The same run with no processes or sockets"},
    {"--threads", "T", "With --in-process, for a large swarm (default: one for each core)"},
    {"--no-spawn", NULL, "Start no robots; wait for n of them to connect"},
    {"--listen", "HOST:PORT",
     "Takes the next two ports too (default: a free loopback port, or " DEFAULT_ADDRESS
     " with --no-spawn)"},
    {"--key", "FILE",
     "A scheduler key from `scheduler keygen`: encrypt, and admit only its listed keys"},
    {"--robot-key", "FILE", "The key for robots that it starts (default: robot.key beside --key)"},
    {"--insecure", NULL, "Listen beyond loopback without keys"},
    {"--robot-command", "COMMAND",
     "A shell command to start in place of robotd; it gets ROBOTD_CONNECT"},
    {"--command-for", "0,3,5", "Only these robots run that command"},
    {"--fresh-robots", NULL, "Replace every process each round"},
    {"--on-loss", "POLICY",
     "When a robot misses its deadline: crash (default) counts it as crashed, wait holds the round "
     "for it or a replacement, and fail ends the run"},
    {"--timeout", "SECONDS", "The deadline for a move, and for a --judge (default 10)"},
    FLAG_SHOW_STDERR,
    FLAG_WHY,
    {"--join-timeout", "SECONDS",
     "The longest wait for the next robot to join, or for a replacement (default 60)"},
    {NULL, NULL, NULL},
};

bool launch_options_from(const Arguments *arguments, SwarmMode usual, LaunchOptions *options,
                         Error *error) {
    static const char *const POLICIES[] = {"crash", "wait", "fail", NULL};
    bool in_process = flag_given(arguments, "--in-process");
    bool no_spawn = flag_given(arguments, "--no-spawn");
    *options =
        (LaunchOptions){.mode = no_spawn ? MODE_NO_SPAWN : usual,
                        .network = {.children.command = flag_text(arguments, "--robot-command"),
                                    .fresh_robots = flag_given(arguments, "--fresh-robots"),
                                    .join_timeout = 60,
                                    .quiet = flag_given(arguments, "--quiet")},
                        .listen = flag_text(arguments, "--listen"),
                        .insecure = flag_given(arguments, "--insecure"),
                        .key = flag_text(arguments, "--key"),
                        .robot_key = flag_text(arguments, "--robot-key"),
                        .command_robots = flag_text(arguments, "--command-for")};
    if (in_process && no_spawn) {
        return bad_input(error, "give --in-process or --no-spawn, not both");
    }
    options->mode = in_process ? MODE_IN_PROCESS : options->mode;
    NetworkOptions *network = &options->network;
    size_t policy = LOSS_CRASH;
    bool ok =
        threads_from(arguments, &options->threads, error) &&
        field_choice(flag_node(arguments, "--on-loss"), "it", NAMES(POLICIES), &policy, error) &&
        decider_options_from(arguments, &network->decider, error) &&
        wait_from(arguments, "--join-timeout", &network->join_timeout, error);
    network->on_loss = policy == LOSS_WAIT ? LOSS_WAIT : LOSS_CRASH;
    options->fails_on_loss = policy > LOSS_WAIT;
    return ok;
}
