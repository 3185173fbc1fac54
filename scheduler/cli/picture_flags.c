#include "scheduler/cli/picture_flags.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/output/output.h"
#include "scheduler/sweep/sweep_csv.h"

#define FLAG_THEME                                                                                 \
    {                                                                                              \
        "--theme", "light|dark|auto",                                                              \
            "With auto, an .svg follows its reader's choice (default light)"                       \
    }
#define FLAG_BARE                                                                                  \
    { "--bare", NULL, "Leave out the title and the closing lines, for a page with its own caption" }

const Flag FIGURE_FLAGS[] = {
    {"--trajectories", NULL, "One panel with each robot's whole path, not a panel for each round"},
    {"--animate", NULL, "One panel of an .svg in which the rounds play, over and over"},
    {"--same-scale", NULL, "Show the same part of the plane in every panel"},
    {"--numbers", "WHOSE",
     "all, faulty, none, or auto (default): all up to 30 robots, then faulty"},
    {"--sight", "ROBOT", "Whose sight is drawn, under visibility or opaque (default 0)"},
    {"--across", "K", "Panels in a row (default 3)"},
    FLAG_THEME,
    FLAG_BARE,
    {NULL, NULL, NULL}};

const Flag PLOT_FLAGS[] = {
    {"--plot", "FILE", "Plot success and rounds as .svg, .pdf or .png; may be repeated"},
    {"--against", "KEY", "The key along the x axis (default: the one with the most values)"},
    {"--measure", "NAME",
     "Plot this, with confidence intervals: formed, passed, rounds, epochs, travel or one of the "
     "runs' measures; may be repeated"},
    FLAG_THEME,
    FLAG_BARE,
    {NULL, NULL, NULL}};

enum { MOST_ACROSS = 12 };

static bool refuse_all(const Arguments *arguments, const Flag *flags, const char *need,
                       Error *error) {
    for (; flags->name; flags++) {
        if (flag_given(arguments, flags->name)) {
            return bad_input(error, "%s needs %s", flags->name, need);
        }
    }
    return true;
}

static bool read_style(const Arguments *arguments, Style *style, Error *error) {
    static const char *const THEMES[] = {"light", "dark", "auto", NULL};
    static const char *const NUMBERINGS[] = {"auto", "all", "faulty", "none", NULL};
    size_t theme = 0;
    size_t numbering = 0;
    *style = (Style){.bare = flag_given(arguments, "--bare"),
                     .trajectories = flag_given(arguments, "--trajectories"),
                     .animated = flag_given(arguments, "--animate"),
                     .same_scale = flag_given(arguments, "--same-scale"),
                     .against = flag_text(arguments, "--against")};
    bool ok =
        field_choice(flag_node(arguments, "--theme"), "it", NAMES(THEMES), &theme, error) &&
        field_choice(flag_node(arguments, "--numbers"), "it", NAMES(NUMBERINGS), &numbering,
                     error) &&
        field_whole(flag_node(arguments, "--sight"), "it", 0, MAX_ROBOTS, &style->eye, error) &&
        field_whole(flag_node(arguments, "--across"), "it", 1, MOST_ACROSS, &style->across, error);
    const char **measures = flag_texts(arguments, "--measure", &style->measure_count);
    ok = ok && (style->measure_count <= MOST_CHARTS ||
                bad_input(error, "--measure: a plot has at most %d", MOST_CHARTS));
    for (size_t i = 0; ok && i < style->measure_count; i++) {
        style->measures[i] = measures[i];
    }
    free(measures);
    style->theme = (ThemeChoice)theme;
    style->numbering = (Numbering)numbering;
    return ok;
}

bool figure_style_from(const Arguments *arguments, bool has_figure, Style *style, Error *error) {
    static const Flag OF_PANELS[] = {{"--sight"}, {"--across"}, {"--animate"}, {NULL}};
    static const Flag OF_ROWS[] = {{"--across"}, {NULL}};
    return (has_figure ||
            refuse_all(arguments, FIGURE_FLAGS, "an .svg, .pdf or .png output", error)) &&
           read_style(arguments, style, error) &&
           (!style->trajectories ||
            refuse_all(arguments, OF_PANELS, "panels, not --trajectories", error)) &&
           (!style->animated || refuse_all(arguments, OF_ROWS, "panels, not --animate", error));
}

static bool is_no_input(const Arguments *arguments, const char *path, Error *error) {
    bool ok = output_check_distinct(path, flag_text(arguments, "--csv"), error);
    for (size_t i = 0; ok && i < arguments->word_count; i++) {
        ok = output_check_distinct(path, arguments->words[i], error);
    }
    return ok;
}

static bool for_each_plot(const Arguments *arguments, const Totals *totals,
                          bool (*visit)(const Totals *, const char *, const Style *, Error *),
                          Error *error) {
    size_t count = 0;
    const char **paths = flag_texts(arguments, "--plot", &count);
    Style style;
    bool ok = count ? read_style(arguments, &style, error)
                    : refuse_all(arguments, PLOT_FLAGS, "--plot FILE", error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = is_no_input(arguments, paths[i], error) && visit(totals, paths[i], &style, error);
    }
    free(paths);
    return ok;
}

bool plots_check(const Arguments *arguments, const Totals *totals, Error *error) {
    const char *table = flag_text(arguments, "--table");
    return (!table || (output_check(table, error) && is_no_input(arguments, table, error))) &&
           for_each_plot(arguments, totals, render_sweep_check, error);
}

bool plots_write(const Arguments *arguments, const Totals *totals, Error *error) {
    const char *table = flag_text(arguments, "--table");
    return (!table || totals_save_csv(totals, table, error)) &&
           for_each_plot(arguments, totals, render_sweep, error);
}
