#include "scheduler/output/json_text.h"

#include "common/memory.h"
#include "common/number.h"

#include <math.h>
#include <string.h>

// Beyond ASCII, what YAML refuses or takes for a line's end, and what a reader of text may tidy
// away.
static bool is_fragile(unsigned code) {
    return code <= 0xa0 || (code >= 0x2009 && code <= 0x200b) ||
           (code >= 0x2028 && code <= 0x202f) || code == 0x2212 || code == 0xfeff || code >= 0xfffe;
}

static void print_string(const char *text, bool yaml, FILE *file) {
    putc('"', file);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        size_t more = yaml && *at >= 0xc2 && *at < 0xf0 ? 1 + (*at >= 0xe0) : 0;
        unsigned code = more ? *at & 0x1fU : *at;
        for (size_t i = 1; i <= more; i++) {
            code = code << 6 | (at[i] & 0x3fU);
        }
        if (*at == '"' || *at == '\\') {
            fprintf(file, "\\%c", *at);
        } else if (*at < ' ' || *at == '<' || *at == 0x7f || (more && is_fragile(code))) {
            fprintf(file, "\\u%04x", code);
            at += more;
        } else {
            putc(*at, file);
        }
    }
    putc('"', file);
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the value, which Jansson bounds
static void print(json_t *json, bool yaml, FILE *file) {
    if (json_is_real(json)) {
        RealText real = real_text(json_real_value(json));
        size_t digits = strcspn(real.text, "e");
        bool needs_point = !strchr(real.text, '.') && (yaml || !real.text[digits]);
        fwrite(real.text, 1, digits, file);
        fputs(needs_point ? ".0" : "", file);
        fputs(real.text + digits, file);
    } else if (json_is_string(json)) {
        print_string(json_string_value(json), yaml, file);
    } else if (json_is_array(json)) {
        putc('[', file);
        for (size_t i = 0; i < json_array_size(json); i++) {
            fputs(i ? "," : "", file);
            print(json_array_get(json, i), yaml, file);
        }
        putc(']', file);
    } else if (json_is_object(json)) {
        const char *joint = "";
        putc('{', file);
        for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
            fputs(joint, file);
            print_string(json_object_iter_key(at), yaml, file);
            putc(':', file);
            print(json_object_iter_value(at), yaml, file);
            joint = ",";
        }
        putc('}', file);
    } else {
        json_dumpf(json ? json : json_null(), file, JSON_ENCODE_ANY);
    }
}

void json_print(json_t *json, FILE *file) { print(json, false, file); }

void json_print_as_yaml(json_t *json, FILE *file) { print(json, true, file); }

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
