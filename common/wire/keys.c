#include "common/wire/keys.h"

#include "common/memory.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <zmq.h>

const char *const ROLE_NAMES[] = {"scheduler", "robot", "control"};

static const char HEADING[] = "conic-swarm-key 1";
enum { MOST_LINES = 250000 };

static Role role_named(const char *name) {
    Role role = ROLE_SCHEDULER;
    while (role < ROLE_COUNT && strcmp(name, ROLE_NAMES[role]) != 0) {
        role++;
    }
    return role;
}

void keys_add(Keys *keys, Role role, Key key) {
    keys->known = grow(keys->known, keys->known_count, sizeof *keys->known);
    keys->known[keys->known_count++] = (KnownKey){role, key};
}

bool keys_know(const Keys *keys, Role role, const Key *key) {
    for (size_t i = 0; i < keys->known_count; i++) {
        if (keys->known[i].role == role && strcmp(keys->known[i].key.z85, key->z85) == 0) {
            return true;
        }
    }
    return false;
}

static bool parse_key(const char *text, Key *key) {
    uint8_t bytes[32];
    for (const char *at = text; *at; at++) {
        if (*at <= ' ' || *at > '~') {
            return false;
        }
    }
    return strlen(text) == sizeof key->z85 - 1 && zmq_z85_decode(bytes, text) &&
           zmq_z85_encode(key->z85, bytes, sizeof bytes);
}

static bool read_entry(char *line, Keys *keys, Error *error) {
    char *rest = NULL;
    const char *name = strtok_r(line, " \t", &rest);
    const char *value = strtok_r(NULL, " \t", &rest);
    if (!name || name[0] == '#') {
        return true;
    }
    if (strcmp(name, "role") == 0) {
        keys->role = role_named(value ? value : "");
        return keys->role < ROLE_COUNT ||
               bad_input(error, "the role must be scheduler, robot or control");
    }
    // No message quotes the line: it may hold a secret.
    Key key;
    if (!value || !parse_key(value, &key)) {
        return bad_input(error, "expected a name and a key of 40 Z85 characters");
    }
    if (strcmp(name, "secret") == 0) {
        keys->secret = key;
    } else if (role_named(name) < ROLE_COUNT) {
        keys_add(keys, role_named(name), key);
    } else if (strcmp(name, "public") != 0) {
        return bad_input(error, "expected role, secret, public, scheduler, robot or control");
    }
    return true;
}

static bool read_lines(FILE *file, const char *path, Keys *keys, Error *error) {
    char line[256];
    for (int number = 1; fgets(line, sizeof line, file); number++) {
        line[strcspn(line, "\r\n")] = '\0';
        if (number == 1 && strcmp(line, HEADING) != 0) {
            return bad_input(error, "%s:1: not a key file from `scheduler keygen`", path);
        }
        if (number > MOST_LINES) {
            return bad_input(error, "%s: more than %d lines", path, MOST_LINES);
        }
        if (number > 1 && !read_entry(line, keys, error)) {
            return error_within(error, "%s:%d", path, number);
        }
    }
    return !ferror(file) || bad_input(error, "%s: %s", path, strerror(errno));
}

static bool is_complete(const char *path, Role role, Keys *keys, Error *error) {
    if (keys->role == ROLE_COUNT || !keys->secret.z85[0]) {
        return bad_input(error, "%s: a key file needs a role and a secret", path);
    }
    if (keys->role != role) {
        return bad_input(error, "%s: this is a %s key, where a %s key is needed", path,
                         ROLE_NAMES[keys->role], ROLE_NAMES[role]);
    }
    if (role != ROLE_SCHEDULER && (keys->known_count != 1 || keys->known->role != ROLE_SCHEDULER)) {
        return bad_input(error, "%s: must name one scheduler's public key, and no other", path);
    }
    return zmq_curve_public(keys->public_key.z85, keys->secret.z85) == 0 ||
           broken(error, "this libzmq was built without CURVE");
}

bool keys_load(const char *path, Role role, Keys *keys, Error *error) {
    *keys = (Keys){.role = ROLE_COUNT};
    FILE *file = fopen(path, "re");
    if (!file) {
        return bad_input(error, "%s: %s", path, strerror(errno));
    }
    bool loaded = read_lines(file, path, keys, error) && is_complete(path, role, keys, error);
    fclose(file);
    if (!loaded) {
        keys_free(keys);
    }
    return loaded;
}

void keys_free(Keys *keys) {
    free(keys->known);
    explicit_bzero(keys, sizeof *keys);
}

void keys_print_known(const KnownKey *known, FILE *file) {
    fprintf(file, "%s %s\n", ROLE_NAMES[known->role], known->key.z85);
}

void keys_print(const Keys *keys, FILE *file) {
    fprintf(file, "%s\nrole %s\nsecret %s\npublic %s\n", HEADING, ROLE_NAMES[keys->role],
            keys->secret.z85, keys->public_key.z85);
    for (size_t i = 0; i < keys->known_count; i++) {
        keys_print_known(&keys->known[i], file);
    }
}

// A socket that failed to take a key would go on in the clear, so that must not pass quietly.
static void set_option(void *socket, int option, const void *value, size_t size) {
    if (zmq_setsockopt(socket, option, value, size) != 0) {
        abort();
    }
}

void keys_secure_client(const Keys *keys, void *socket) {
    set_option(socket, ZMQ_CURVE_SERVERKEY, keys->known->key.z85, sizeof(Key));
    set_option(socket, ZMQ_CURVE_PUBLICKEY, keys->public_key.z85, sizeof(Key));
    set_option(socket, ZMQ_CURVE_SECRETKEY, keys->secret.z85, sizeof(Key));
}

void keys_secure_server(const Keys *keys, void *socket, Role admitted) {
    set_option(socket, ZMQ_CURVE_SERVER, &(int){1}, sizeof(int));
    set_option(socket, ZMQ_CURVE_SECRETKEY, keys->secret.z85, sizeof(Key));
    set_option(socket, ZMQ_ZAP_DOMAIN, ROLE_NAMES[admitted], strlen(ROLE_NAMES[admitted]));
}
