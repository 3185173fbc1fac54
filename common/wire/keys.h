// CURVE key files. Each holds all that one role needs; docs/security.md gives the format.
#pragma once

#include "common/error.h"

#include <stdio.h>

typedef enum { ROLE_SCHEDULER, ROLE_ROBOT, ROLE_CONTROL, ROLE_COUNT } Role;

extern const char *const ROLE_NAMES[ROLE_COUNT];

typedef struct {
    char z85[41];
} Key;

typedef struct {
    Role role;
    Key key;
} KnownKey;

typedef struct {
    Role role;
    Key secret, public_key;
    KnownKey *known; // a scheduler's allow-list, or the one scheduler that a client trusts
    size_t known_count;
} Keys;

// Fails unless the file is that of `role`.
bool keys_load(const char *path, Role role, Keys *keys, Error *error);
void keys_free(Keys *keys);

void keys_add(Keys *keys, Role role, Key key);
bool keys_know(const Keys *keys, Role role, const Key *key);

void keys_print(const Keys *keys, FILE *file);
void keys_print_known(const KnownKey *known, FILE *file);

// Call before the socket connects or binds.
void keys_secure_client(const Keys *keys, void *socket);
void keys_secure_server(const Keys *keys, void *socket, Role admitted);
