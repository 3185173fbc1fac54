#include "robotd/program/answer.h"

#include "common/bounds.h"

#include <string.h>

static const char NO_ANSWER[] =
    "is not [x, y] or {\"to\": [x, y], \"light\": k}; print anything else to standard error";

// Some programs colour what they print when they see a terminal.
static void copy_without_colours(const char *line, size_t length, char *copy) {
    *(char *)mempcpy(copy, line, length) = '\0';
    for (char *at = copy; (at = strstr(at, "\033[")); at++) {
        size_t code = 2 + strspn(at + 2, "0123456789;");
        if (at[code] == 'm') {
            memset(at, ' ', code + 1);
        }
    }
}

static const char *why_not_json(const char *text, const json_error_t *problem,
                                const char *otherwise) {
    bool bracketed = text[0] == '[' || text[0] == '{';
    if (json_error_code(problem) == json_error_numeric_overflow ||
        (bracketed && (strcasestr(text, "nan") || strcasestr(text, "inf")))) {
        return "has a number that is not finite";
    }
    if (text[0] == '(' || (bracketed && strpbrk(text, "'(")) || strncmp(text, "True", 4) == 0 ||
        strncmp(text, "False", 5) == 0) {
        return "is not JSON; in Python, print(json.dumps(answer))";
    }
    return otherwise;
}

static const char *read_light(const json_t *light, size_t colours, Decision *decision) {
    if (!light || json_is_null(light)) {
        return NULL;
    }
    if (colours == 0) {
        return "sets a light, but these robots have none; see --lights";
    }
    double colour = json_is_number(light) ? json_number_value(light) : -1;
    if (colour < 0 || colour >= (double)colours || colour != floor(colour)) {
        return "sets a light that is not a whole number from 0 to one less than --lights";
    }
    decision->light = (int32_t)colour;
    return NULL;
}

static const char *read_answer(const json_t *answer, size_t colours, Decision *decision, Why *why) {
    const json_t *to = json_is_object(answer) ? json_object_get(answer, "to") : answer;
    const json_t *light = json_object_get(answer, "light");
    const json_t *reason = json_object_get(answer, "why");
    const json_t *x = json_array_get(to, 0);
    const json_t *y = json_array_get(to, 1);
    if (json_array_size(to) != 2 || !json_is_number(x) || !json_is_number(y)) {
        return NO_ANSWER;
    }
    if (json_object_size(answer) > 1U + !!light + !!reason) {
        return "has a key other than \"to\", \"light\" and \"why\"";
    }
    if (reason && !json_is_string(reason) && !json_is_null(reason)) {
        return "has a \"why\" that is not text";
    }
    *why = why_from(json_string_value(reason));
    *decision = go_to((Point){json_number_value(x), json_number_value(y)});
    if (fabs(decision->to.x) > MAX_MOVE || fabs(decision->to.y) > MAX_MOVE) {
        return "goes further than the limit of a move";
    }
    return read_light(light, colours, decision);
}

const char *answer_load(const char *line, size_t length, const char *otherwise, json_t **json) {
    if (length > LONGEST_ANSWER) {
        return "is far too long";
    }
    char text[LONGEST_ANSWER + 1];
    copy_without_colours(line, length, text);
    json_error_t problem;
    *json = json_loadb(
        text, length, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &problem);
    return *json ? NULL : why_not_json(text, &problem, otherwise);
}

const char *answer_parse(const char *line, size_t length, size_t colours, Decision *decision,
                         Why *why) {
    json_t *answer = NULL;
    const char *fault = answer_load(line, length, NO_ANSWER, &answer);
    fault = fault ? fault : read_answer(answer, colours, decision, why);
    json_decref(answer);
    return fault;
}
