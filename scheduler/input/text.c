#include "scheduler/input/text.h"

#include "common/bounds.h"
#include "common/memory.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *bytes;
    size_t length;
    const char *meaning;
} Sequence;

#define SEQUENCE(bytes, meaning)                                                                   \
    { bytes, sizeof(bytes) - 1, meaning }

static const Sequence MARKS[] = {
    SEQUENCE("\xff\xfe\0\0", "UTF-32LE"), SEQUENCE("\0\0\xfe\xff", "UTF-32BE"),
    SEQUENCE("\xff\xfe", "UTF-16LE"),     SEQUENCE("\xfe\xff", "UTF-16BE"),
    SEQUENCE("\xef\xbb\xbf", "UTF-8"),
};

static const Sequence ARCHIVES[] = {
    SEQUENCE("PK\3\4", "a workbook or zip file; save the sheet as CSV"),
    SEQUENCE("\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"),
    SEQUENCE("\x1f\x8b", "compressed; unpack it first"),
    SEQUENCE("\x93NUMPY", "a NumPy array; save it with numpy.savetxt"),
    SEQUENCE("MATLAB 5.0 MAT", "a MATLAB workspace; save the array with writematrix"),
    SEQUENCE("#ROSBAG", "a ROS bag; export the positions as CSV"),
    SEQUENCE("#VRML", "a Webots or VRML world; export the positions as CSV"),
};

// What editors and word processors put in, and what it stands for.
static const Sequence STAND_INS[] = {
    SEQUENCE("\r\r\n", "\n"),      SEQUENCE("\r\n", "\n"),        SEQUENCE("\r", "\n"),
    SEQUENCE("\xef\xbb\xbf", ""),  SEQUENCE("\xe2\x80\x8b", ""),  SEQUENCE("\x1a", ""),
    SEQUENCE("\xc2\xa0", " "),     SEQUENCE("\xe2\x80\xaf", " "), SEQUENCE("\xe2\x80\x89", " "),
    SEQUENCE("\xe2\x88\x92", "-"),
};

static const Sequence *match(const Sequence *table, size_t count, const char *bytes, size_t size) {
    for (size_t i = 0; i < count; i++) {
        if (size >= table[i].length && memcmp(bytes, table[i].bytes, table[i].length) == 0) {
            return &table[i];
        }
    }
    return NULL;
}

// Without a mark, UTF-16 shows as a zero in every other byte.
static const char *detect(const char *bytes, size_t size) {
    size_t zeros[2] = {0, 0};
    size_t looked = size < 4096 ? size : 4096;
    for (size_t i = 0; i < looked; i++) {
        zeros[i % 2] += bytes[i] == 0;
    }
    if (zeros[0] + zeros[1] <= looked / 4) {
        return NULL;
    }
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

static size_t line_at(const char *content, size_t length) {
    size_t line = 1;
    for (size_t i = 0; i < length; i++) {
        line += content[i] == '\n' || (content[i] == '\r' && content[i + 1] != '\n');
    }
    return line;
}

// On failure `*length` is how much was converted. With `lenient`, bad bytes become '?'.
static bool convert(iconv_t converter, const char *bytes, size_t size, bool lenient, char *content,
                    size_t *length) {
    char *in = (char *)bytes;
    char *out = content;
    size_t room = 3 * size;
    while (iconv(converter, &in, &size, &out, &room) == (size_t)-1 && lenient && room > 0) {
        *out++ = '?';
        in++;
        size--;
        room--;
    }
    iconv(converter, NULL, NULL, &out, &room); // some hold a letter back, in case an accent follows
    *length = (size_t)(out - content);
    *out = '\0';
    return size == 0;
}

static bool convert_from(const char *encoding, const char *bytes, size_t size, Text *text,
                         size_t *length, Error *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return bad_input(error, "%s: no encoding is named '%s'; see `iconv -l`", text->name,
                         encoding);
    }
    bool whole = convert(converter, bytes, size, text->guessed_line > 0, text->content, length);
    iconv_close(converter);
    return whole ||
           bad_input(error, "%s:%zu: this is not %s text; name its encoding with --encoding",
                     text->name, line_at(text->content, *length), encoding);
}

static void normalise(char *content, size_t length) {
    char *out = content;
    for (size_t i = 0; i < length;) {
        unsigned char byte = (unsigned char)content[i];
        const Sequence *found =
            (byte >= ' ' && byte < 0xc2) || byte == '\n'
                ? NULL
                : match(STAND_INS, LENGTH_OF(STAND_INS), content + i, length - i);
        if (!found) {
            *out++ = content[i++];
            continue;
        }
        i += found->length;
        if (found->meaning[0]) {
            *out++ = found->meaning[0];
        }
    }
    *out = '\0';
}

// Text copied from a web page or a chat may keep its Markdown fences. Their lines become blank.
static void blank_fences(char *content) {
    for (char *at = content; (at = strstr(at, "```")); at++) {
        if (at == content || at[-1] == '\n') {
            memset(at, ' ', strcspn(at, "\n"));
        }
    }
}

bool text_decode(const char *name, const char *bytes, size_t size, const char *encoding, Text *text,
                 Error *error) {
    *text = (Text){.name = name};
    const Sequence *archive = match(ARCHIVES, LENGTH_OF(ARCHIVES), bytes, size);
    if (archive) {
        return bad_input(error, "%s: this is %s", name, archive->meaning);
    }
    const Sequence *mark = match(MARKS, LENGTH_OF(MARKS), bytes, size);
    const char *known = mark ? mark->meaning : encoding;
    known = known ? known : detect(bytes, size);
    size_t length = 0;
    text->content = allocate(3 * size + 1, 1);
    bool decoded = convert_from(known ? known : "UTF-8", bytes, size, text, &length, error);
    if (!decoded && !known) {
        text->guessed_line = line_at(text->content, length);
        decoded = convert_from("CP1252", bytes, size, text, &length, error);
    }
    if (decoded && strlen(text->content) < length) {
        decoded = bad_input(error, "%s:%zu: a zero byte; this is not a text file", name,
                            line_at(text->content, strlen(text->content)));
    }
    if (decoded) {
        normalise(text->content, length);
        blank_fences(text->content);
    } else {
        text_free(text);
    }
    return decoded;
}

bool text_load(const char *path, const char *encoding, Text *text, Error *error) {
    *text = (Text){0};
    bool piped = strcmp(path, "-") == 0;
    const char *name = piped ? "standard input" : path;
    FILE *file = piped ? stdin : fopen(path, "rbe");
    if (!file) {
        return bad_input(error, "%s: %s", name, strerror(errno));
    }
    char *bytes = required(malloc(MAX_FILE_BYTES + 1)); // only the pages that are read into count
    size_t size = fread(bytes, 1, MAX_FILE_BYTES + 1, file);
    bool loaded = false;
    if (ferror(file)) {
        error_format(error, STATUS_BAD_INPUT, "%s: %s", name, strerror(errno));
    } else if (size > MAX_FILE_BYTES) {
        error_format(error, STATUS_BAD_INPUT, "%s: larger than the limit of %d MiB", name,
                     MAX_FILE_BYTES >> 20);
    } else {
        loaded = text_decode(name, bytes, size, encoding, text, error);
    }
    free(bytes);
    if (!piped) {
        fclose(file);
    }
    return loaded;
}

void text_free(Text *text) {
    free(text->content);
    text->content = NULL;
}

char *text_next_line(char **rest) { return *rest && **rest ? strsep(rest, "\n") : NULL; }

char *text_trim(char *text) {
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t')) {
        length--;
    }
    text[length] = '\0';
    return text;
}

// The half that `at` escapes, if it is among the 0x400 from `first`; else -1.
static long surrogate_at(const char *at, long first) {
    char digits[5] = "";
    if (at[0] != '\\' || at[1] != 'u' || strnlen(at, 6) < 6) {
        return -1;
    }
    memcpy(digits, at + 2, 4);
    long half = strtol(digits, NULL, 16) - first;
    return half >= 0 && half < 0x400 ? half : -1;
}

// The character at `at` if YAML refuses it or takes it for the end of a line; else 0.
static long awkward_at(const unsigned char *at) {
    if (at[0] == 0xc2 && at[1] < 0xa0) {
        return at[1];
    }
    if (at[0] == 0xe2 && at[1] == 0x80 && (at[2] | 1) == 0xa9) {
        return 0x2028 + at[2] % 2;
    }
    if (at[0] == 0xef && at[1] == 0xbf && at[2] >= 0xbe) {
        return 0xfffe + at[2] % 2;
    }
    return at[0] == 0x7f ? at[0] : 0;
}

char *text_escape_for_yaml(const char *text) {
    Draft draft;
    FILE *out = draft_open(&draft);
    for (const char *at = text; *at;) {
        long high = surrogate_at(at, 0xd800);
        long low = high < 0 ? -1 : surrogate_at(at + 6, 0xdc00);
        long awkward = awkward_at((const unsigned char *)at);
        if (low >= 0) {
            fprintf(out, "\\U%08lx", (unsigned long)(0x10000 + high * 0x400 + low));
            at += 12;
        } else if (high >= 0 || surrogate_at(at, 0xdc00) >= 0) {
            fputs("\\ufffd", out); // half a character, as a clipped string may end in
            at += 6;
        } else if (awkward) {
            fprintf(out, "\\u%04lx", (unsigned long)awkward);
            at += 1 + (awkward > 0x7f) + (awkward > 0x7ff);
        } else {
            size_t length = at[0] == '\\' && at[1] == '\\' ? 2 : 1;
            fwrite_unlocked(at, 1, length, out);
            at += length;
        }
    }
    return draft_close(&draft);
}
