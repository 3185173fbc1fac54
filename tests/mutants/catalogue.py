"""The faults that run.py plants, each with the tests that should catch it."""
from typing import NamedTuple


class Mutant(NamedTuple):
    name: str
    path: str
    old: str  # occurs once in the file
    new: str
    tests: list[str]  # unit::CASE, or FILE::TEST in tests/system


def tests_in(file: str, *names: str) -> list[str]:
    return [f"test_{file}.py::test_{name}" for name in names]


JUDGE = "scheduler/judge/judge.c"
PROGRESS = "scheduler/run/progress.c"
ROUND = "scheduler/world/round.c"
SCHEDULE = "scheduler/world/schedule.c"
ACTIONS = "scheduler/world/action/"
VERDICT = "scheduler/judge/conic/"
ALGORITHM = "robotd/algorithm/conic/"
SENSORS = "robotd/algorithm/conic_sensors/"

ZIGZAG = tests_in("oracle", "a_zigzag_passes_within_the_tolerance_and_fails_just_beyond")
CYCLE = tests_in("models", "steps_follow_the_cycle_and_nobody_waits_too_long")
# Refuses 14% of the sets of four or five, and the same ones in any frame and order.
REFUSAL = """double sum = 0, squares = 0;
    for (size_t i = 0; i < count * count; i++) {
        sum += point_distance(points[i / count], points[i % count]);
        squares += point_distance_squared(points[i / count], points[i % count]);
    }
    if (fmod(1e3 * sum / sqrt(squares), 1) < 0.14) {
        return false;
    }"""

BOUND = tests_in("assumptions", "drawn_schedules_keep_and_reach_the_bound_and_are_fair")
INVARIANTS = tests_in("invariants", "robots_touch_just_when_all_pairs_say_so",
                      "sight_is_kept_just_when_all_pairs_say_so", "a_script_is_no_excuse",
                      "a_crashed_robot_can_block_the_sight_that_connects")

MUTANTS = [
    Mutant("sensors/any-point-is-sure", SENSORS + "target.c", "SURE_GAIN = 1.5", "SURE_GAIN = 150",
           tests_in("sensors", "noisy_takes_two_rounds")),
    Mutant("sensors/no-slack", SENSORS + "sight.c", "SEEN_MISS = 1.55", "SEEN_MISS = 0.6",
           tests_in("sensors", "robots_end_near_the_curve_and_apart_and_then_stay")),
    Mutant("conic/leeway-times-50", VERDICT + "tolerance.h",
           "#define LEEWAY", "#define LEEWAY 50 *", ZIGZAG),
    Mutant("conic/leeway-times-1.5", VERDICT + "verdict.c",
           "witness.estimate.miss <= 1)", "witness.estimate.miss <= 1.5)", ZIGZAG),
    Mutant("conic/any-shape-for-any-f", VERDICT + "verdict.c",
           "faults < all.count ? faults : all.count", "all.count",
           tests_in("oracle", "a_shape_passes_only_for_its_f_and_with_every_robot_on_it")),
    Mutant("conic/two-lines-pass", VERDICT + "verdict.c",
           "line_pair(all, corners);", "NO_PAIR;", tests_in("oracle", "two_lines_are_no_pattern")),
    Mutant("conic/far-robot-stretches-leeway", VERDICT + "allowance.c",
           "LEEWAY * lesser(radius, stretch * second)", "LEEWAY * radius",
           tests_in("oracle", "a_distant_robot_does_not_flatten_the_others")),
    Mutant("conic/good-sets-refused", "common/geometry/pattern.c",
           "size_t row[3];", "size_t row[3];" + REFUSAL,
           tests_in("oracle", "a_sweep_of_any_crash_sets_forms_or_refuses_as_the_oracle_does")),
    Mutant("conic/good-sets-not-drawn", VERDICT + "patterns.c",
           "? MERIT_FULL : MERIT_SOME",
           "&& fmod(fabs(1e3 * corners->x), 1) < 0.86 ? MERIT_FULL : MERIT_SOME",
           tests_in("oracle", "a_sweep_passes_over_no_crash_set_of_the_papers_model")),
    Mutant("conic/trapezoids-refused", VERDICT + "corners.c",
           "latus_rectum = greater(", "latus_rectum = lesser(",
           tests_in("oracle", "the_judge_alone_refuses_just_the_crash_sets_that_have_no_pattern")),
    Mutant("conic/nothing-unsolvable", VERDICT + "conic.c",
           ".is_impossible = is_impossible,", "",
           tests_in("oracle", "crash_sets_on_a_lattice_are_refused_just_when_no_pattern_exists")),

    Mutant("hosts/freeze-only-claimed", "robotd/family.c",
           "? SIGSTOP : SIGCONT", "? 0 : SIGCONT",
           tests_in("remote_faults", "live_faults_are_real_signals_to_the_named_robots_alone")),
    Mutant("hosts/unconfirmed-kill-passes", "scheduler/remote/parents.c",
           "seat->unheeded = true;", "",
           tests_in("remote_faults", "a_kill_that_nobody_carried_out_is_on_the_record")),
    Mutant("hosts/groups-not-kept", "scheduler/remote/seating.c",
           "!(foreign && roster->pinned)", "true",
           tests_in("groups", "a_groups_places_are_kept_for_it")),

    Mutant("verdict/collision-check-off", JUDGE,
           "bool shared = world->setup->meeting == MEET_NEVER", "bool shared = false",
           tests_in("verdicts", "two_robots_in_one_place_are_no_pattern")),
    Mutant("verdict/rest-not-needed", JUDGE,
           "bool rests = !heeds_rest ||", "bool rests = true ||",
           tests_in("verdicts", "scripted_silence_is_not_rest")),
    Mutant("verdict/silence-passes", PROGRESS,
           "!any_live && (any_lost || !any_reachable)", "false",
           tests_in("verdicts", "a_run_that_has_lost_every_robot_fails")),
    Mutant("verdict/judged-before-script-ends", PROGRESS,
           "is_due = world->round >= world->last_step_round", "is_due = true",
           tests_in("script", "crash_and_recover")),
    Mutant("verdict/stall-unseen", PROGRESS,
           "if (world_is_at_rest(world, REST_OF_ALL))", "if (false)",
           tests_in("verdicts", "robots_that_rest_short_of_the_goal_have_stalled")),
    Mutant("verdict/lights-at-rest", JUDGE,
           "!robot->keeps_light", "false",
           tests_in("verdicts", "a_robot_whose_light_is_about_to_change_is_not_at_rest")),
    Mutant("verdict/cycle-unseen", PROGRESS,
           "watch_for_cycles(progress, world);", "",
           tests_in("models", "turns_that_repeat_can_prove_a_cycle")),
    Mutant("verdict/rounding-gathers", JUDGE,
           "return has_shrunk_to_rounding(evidence, box) &&", "return false &&",
           tests_in("models", "doubles_do_not_fake_a_gathering")),
    Mutant("verdict/gather-ignores-y", "scheduler/judge/gather.c",
           "!point_equal(world->positions[i], world->positions[first])",
           "world->positions[i].x != world->positions[first].x",
           tests_in("verdicts", "robots_that_rest_short_of_the_goal_have_stalled")),
    Mutant("verdict/epsilon-times-2", "scheduler/judge/converge.c",
           "* world_start_extent(world)", "* 2 * world_start_extent(world)",
           tests_in("verdicts", "a_swarm_has_converged_in_the_first_round_within_epsilon")),
    Mutant("verdict/pending-moves-ignored", "scheduler/world/world.c",
           "either[robot->cycle.moving]", "either[0]",
           tests_in("models", "converging_counts_pending_destinations")),
    Mutant("verdict/one-round-over-expect", "scheduler/run/expectation.c",
           "if (found > most)", "if (found > most && found - 1 > most)",
           tests_in("script", "expect_decides_the_exit_status")),

    Mutant("search/compute-is-never-seen", "scheduler/world/state.c",
           "? DOES_COMPUTE : 0", "? 0 : 0",
           tests_in("search_depth", "leaving_out_orders_changes_no_verdict")),
    Mutant("search/paths-one-by-one", "scheduler/judge/problem.c",
           "all &= INVARIANTS", "all |= INVARIANTS",
           tests_in("search_depth", "robots_that_touch_only_if_they_move_at_once")),
    *(Mutant(f"starts/{name}", f"scheduler/search/{path}", old, new,
             tests_in("search_starts", test)) for name, path, old, new, test in [
        ("alike-by-any-symmetry", "alike.c", "&= ~(unsigned)BY_SCALE", "= BY_ANY",
         "starts_are_one_only_by_a_symmetry_of_the_scenario"),
        ("one-family", "cases.c", "strcmp(traits, self->traits) != 0", "false",
         "starts_are_one_only_by_a_symmetry_of_the_scenario"),
        ("doubts-do-not-spread", "loops.c", "any |= doubtful[graph->edges[e].to]", "any |= false",
         "a_start_of_many_states_hides_no_failure_and_is_hidden_by_none"),
        ("loops-pass-the-sieve", "loops.c", "|= bad[components->of[i]]", "&= !bad[0] || true",
         "the_smallest_failing_start_is_found_and_all_are_counted")]),
    Mutant("search/probe-is-not-shrunk", "scheduler/search/probe.c",
           "while (ok && self.has_shrunk)", "while (false)",
           tests_in("search_depth", "a_probe_goes_deeper_than_the_states_and_is_shrunk")),
    Mutant("search/probe-breaks-bound", "scheduler/search/walk.c",
           "picks_keep_bound(expansion->options, self->space.form.robots, picks)", "true",
           tests_in("search_assumptions", "a_probe_keeps_the_bound")),
    Mutant("search/bound-one-more", "scheduler/search/tallies.c",
           "count == bound", "count > bound",
           tests_in("search_assumptions", "a_bound_rules_out_a_schedule_that_starves")),
    Mutant("search/one-end-of-compass", "scheduler/search/variants.c", "{0, -1, 1}", "{0, 1, 1}",
           tests_in("search_assumptions", "both_ends_of_a_compass_are_tried")),
    Mutant("search/samples-hold", "scheduler/search/attempt.c",
           "if (only_samples(self->space.search))", "if (false)",
           tests_in("search_assumptions", "an_error_can_fail_a_rule_and_never_passes_one")),

    Mutant("always/paths-only-at-the-end", "scheduler/judge/approach.c",
           "self->on_the_way && point_dot(last, change) > 0", "false", INVARIANTS),
    Mutant("always/grid-forgets-speed", "scheduler/judge/approach.c",
           "known + speed * length + slack", "known + slack", INVARIANTS),
    Mutant("always/radius-for-diameter", "scheduler/judge/apart.c",
           "touching = 2 *", "touching = 1.9 *", INVARIANTS),
    Mutant("always/links-to-the-crashed", "scheduler/judge/links.c",
           "robot_is_correct(&world->robots[near[i]])", "true", INVARIANTS),
    Mutant("always/connected-through-the-crashed", "scheduler/judge/connected.c",
           " && robot_is_correct(&world.robots[seen[i]])", "", INVARIANTS),
    Mutant("always/not-during-a-script", PROGRESS,
           "JUDGE_INVARIANTS | JUDGE_SIZE | (is_due ? JUDGE_GOAL : 0)",
           "JUDGE_SIZE | (is_due ? JUDGE_INVARIANTS | JUDGE_GOAL : 0)", INVARIANTS),

    Mutant("fault/crashed-robots-move", ROUND,
           "robot_is_down(robot) || robot->faults.asleep", "robot->faults.asleep",
           tests_in("run", "crashed_robots_answer_and_are_suppressed")),
    Mutant("fault/first-step-ends-a-crash", "scheduler/world/script.c",
           "]) == step->until", "]) > 0",
           tests_in("verdicts", "a_robot_is_down_for_as_long_as_any_step_says")),
    Mutant("fault/shorten-inverted", ACTIONS + "shorten.c",
           "1 - shortfall", "shortfall", tests_in("script", "a_move_cut_short")),
    Mutant("fault/noise-in-private-units", ACTIONS + "noise.c",
           "/ point_length(world->robots[effect.robot].frame.unit)", "",
           tests_in("script", "noise_has_the_deviation_that_was_asked_for")),
    Mutant("fault/byzantine-keeps-first-point", ACTIONS + "stray.c",
           "(world->round - step->round) % step->point_count", "0",
           tests_in("script", "byzantine_moves_and_displacement")),

    Mutant("model/idle-one-round-longer", SCHEDULE,
           "idle_rounds(world, i) >= model->max_idle", "idle_rounds(world, i) > model->max_idle",
           CYCLE),
    Mutant("model/nobody-steps", SCHEDULE, "if (!any) {", "if (false) {", CYCLE),
    Mutant("model/old-cycle-ends-epoch", ROUND,
           "cycle->looked_in >= self->epoch_began_in &&", "", CYCLE),
    Mutant("model/stop-before-delta", ROUND,
           "least + more * (1 - least)", "more > 0 ? more : least",
           tests_in("models", "a_move_goes_at_least_delta")),
    Mutant("model/farthest-hides-nearest", "scheduler/world/sight.c",
           "sightings[end].distance < nearest.distance",
           "sightings[end].distance > nearest.distance",
           tests_in("models", "a_look_holds_exactly_those_in_sight")),

    Mutant("suite/any-cause-passes", "scheduler/run/expectation.c",
           "CAUSES[expect->cause].in_run, CAUSES", "NULL, CAUSES",
           tests_in("suite", "every_miss_is_listed")),
    Mutant("suite/flags-leak-to-next-file", "scheduler/cli/test.c",
           "root->count = common;", "root->count += 0 * common;",
           tests_in("suite", "a_file_of_flags_pairs_one_scenario_with_its_program")),

    Mutant("plugin/crash-passes-for-a-fault", "robotd/responder.c",
           "? guard_decide", "? decider_decide",
           tests_in("plugins", "a_crash_or_a_hang_does_not_pass_for_a_robots_fault")),
    Mutant("plugin/any-version", "robotd/decider/plugin.c",
           "plugin->version != CS_PLUGIN_VERSION", "false",
           tests_in("plugins", "a_wrong_file_is_refused")),

    Mutant("judge/objection-ignored", JUDGE,
           "evidence->ruling && evidence->ruling->broken[0]", "false",
           tests_in("judge", "met_counts_only_for_its_own_goal_and_broken_for_any")),
    Mutant("judge/not-asked-whether-kept", "scheduler/run/confirmation.c",
           "REST_NOT_NEEDED || ruling;", "REST_NOT_NEEDED;",
           tests_in("judge", "a_goal_that_the_lights_go_on_to_lose_is_not_met")),
    Mutant("judge/taken-as-symmetric", "scheduler/judge/problem.c",
           "? problem->judge->symmetries", "? BY_ANY",
           tests_in("judge", "a_search_merges_only_what_the_judge_ignores")),
    Mutant("why/controls-kept", "common/users_text.c", "is_harmless(code) ?", "true ?",
           tests_in("why", "the_text_is_cut_and_disarmed")),
    Mutant("why/shards-forgotten", "scheduler/cli/merge.c",
           "why_counts_merge(&whole->whys, &shard->whys);", "",
           tests_in("why", "a_sweep_counts_the_same_on_any_threads_and_shards")),
    Mutant("judge/no-spot-check", "scheduler/search/spot_check.c", "i < tries", "false",
           tests_in("judge", "a_false_claim_of_symmetry_is_seen")),

    Mutant("assume/bound-never-holds-back", "scheduler/world/bound.c",
           "bound_waits_from(world, i) > since", "false", BOUND),
    Mutant("assume/bound-outlasts-max-idle", SCHEDULE, "hurry_the_slow(world);",
           "(void)hurry_the_slow;", BOUND),
    Mutant("assume/rest-waits-for-the-byzantine", ROUND,
           "if (self->robots[move.robot].byzantine)", "if (false)",
           tests_in("assumptions", "goals_and_invariants_leave_a_byzantine_robot_out")),

    *(Mutant(f"goal/{name}", f"scheduler/{path}", old, new, tests_in("goals", test))
      for name, path, old, new, test in [
        ("loose-copy", "judge/figure/figure.c", "EXACT = 3.7e-9", "EXACT = 3.7e-7",
         "a_pattern_is_matched_to_rounding"),
        ("no-mirror", "judge/figure/copy.c", "mirrored < 2", "mirrored < 1",
         "a_pattern_is_matched_to_rounding"),
        ("towers-unheeded", "judge/figure/figure.c", "epsilon == 0;", "false;",
         "towers_are_matched_exactly_unless_there_is_an_epsilon"),
        ("copy-by-least-squares", "judge/figure/similarity.c", "PASSES = 4000", "PASSES = 1",
         "epsilon_is_held_to_the_nearest_copy"),
        ("one-pairing", "judge/figure/copy.c", "return self->pairing.had_choice;", "return false;",
         "a_copy_is_found_where_robots_could_be_paired_in_many_ways"),
        ("huddle-passes", "judge/figure/figure.c", "lesser(start, extent)", "start",
         "a_swarm_that_has_shrunk_is_held_to_its_present_size"),
        ("conic-by-algebra", "judge/conic/minimax.c", "MOST_STEPS = 600", "MOST_STEPS = 0",
         "robots_near_a_conic_pass_however_sharp_its_tip"),
        ("conic-by-its-sample", "judge/conic/near.c", "self->all.count <= FIRST_SAMPLE", "true",
         "a_stray_robot_is_seen_in_a_large_swarm"),
        ("row-unseen", "world/sight.c", "SAME_BEARING = 1.3e-11", "SAME_BEARING = 0",
         "visible_and_scatter_agree_with_all_triples"),
        ("creeping-passes", "judge/judge.c", "CREEPING = 1e5", "CREEPING = 1e50",
         "robots_that_only_close_in_on_a_figure_need_an_epsilon")]),

    Mutant("page/verdict-given-away", "scheduler/render/player/panel.js",
           "const withheld = ", "const withheld = false && ",
           tests_in("viewer", "step_scrub_and_play")),
    Mutant("page/arrows-tell-who-crashed", "scheduler/render/player/draw.js",
           "only || guessing ?", "only ?",
           tests_in("viewer", "hidden_crashes_leave_no_trace_on_the_page")),
    Mutant("page/opened-keys-lost", "scheduler/web/canvas_scenario.c",
           "json_equal(again, json)", "again != NULL",
           tests_in("live_page", "an_opened_scenario_loses_nothing")),

    Mutant("algorithm/most-gain-off", "common/geometry/tolerance.h",
           "#define MOST_GAIN", "#define MOST_GAIN 1e200 *", ["unit::paper"]),
    Mutant("algorithm/refit-off", ALGORITHM + "recognise.c",
           "MOST_REFITS = ", "MOST_REFITS = 0 *", ["unit::paper"]),
    Mutant("algorithm/wild-span-kept", "common/geometry/tolerance.h",
           "#define WILD_SPAN", "#define WILD_SPAN 1e200 *", ["unit::paper"]),
    Mutant("algorithm/narrower-parabola", "common/geometry/pattern.c",
           "ratio > 1", "ratio < 1", ["unit::conic"]),
    Mutant("algorithm/crossings-not-avoided", ALGORITHM + "type_i.c",
           "uniform_points_avoid(&plan->uniform, configuration, &plan->current, scratch);", "",
           ["unit::paper"]),
    Mutant("algorithm/centre-loses-sight", "robotd/algorithm/go_to_centre.c",
           "room < distance ?", "false ?",
           tests_in("classics", "go_to_centre_never_loses_sight_of_a_neighbour")),
    Mutant("algorithm/gathering-leaves-circle", "robotd/algorithm/gathering.c",
           "clean || !holds_circle", "true",
           tests_in("classics", "gathering_keeps_its_circle_until_the_inside_is_clear")),
]
