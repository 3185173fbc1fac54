#include "scheduler/output/json_text.h"

#include "common/memory.h"
#include "common/number.h"

#include <math.h>
#include <string.h>

static void print_string(const char *text, FILE *file) {
    putc('"', file);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at == '"' || *at == '\\') {
            fprintf(file, "\\%c", *at);
        } else if (*at < ' ' || *at == '<' || *at == 0x7f) {
            fprintf(file, "\\u%04x", *at);
        } else {
            putc(*at, file);
        }
    }
    putc('"', file);
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the value, which Jansson bounds
void json_print(json_t *json, FILE *file) {
    if (json_is_real(json)) {
        RealText real = real_text(json_real_value(json));
        fputs(real.text, file);
        fputs(strpbrk(real.text, ".e") ? "" : ".0", file);
    } else if (json_is_string(json)) {
        print_string(json_string_value(json), file);
    } else if (json_is_array(json)) {
        putc('[', file);
        for (size_t i = 0; i < json_array_size(json); i++) {
            fputs(i ? "," : "", file);
            json_print(json_array_get(json, i), file);
        }
        putc(']', file);
    } else if (json_is_object(json)) {
        const char *joint = "";
        putc('{', file);
        for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
            fputs(joint, file);
            print_string(json_object_iter_key(at), file);
            putc(':', file);
            json_print(json_object_iter_value(at), file);
            joint = ",";
        }
        putc('}', file);
    } else {
        json_dumpf(json ? json : json_null(), file, JSON_ENCODE_ANY);
    }
}

char *json_text(json_t *json) {
    Draft draft;
    FILE *file = draft_open(&draft);
    json_print(json, file);
    return draft_close(&draft);
}

json_t *text_to_json(const char *text) {
    json_t *json = json_string(text);
    if (!json) {
        char *plain = copy_text(text);
        for (char *at = plain; *at; at++) {
            *at = (char)((unsigned char)*at < 0x80 ? *at : '?');
        }
        json = json_string(plain);
        free(plain);
    }
    return json;
}

json_t *real_to_json(double value) { return isfinite(value) ? json_real(value) : json_null(); }

const char *json_member_text(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

void json_print_line(json_t *json) {
    json_print(json, stdout);
    putchar('\n');
    json_decref(json);
}
