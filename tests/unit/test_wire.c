// Messages, addresses and numbers as text.
#include "common/number.h"
#include "common/wire/address.h"
#include "common/wire/message.h"
#include "tests/unit/support.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    Decoding decoding;
    Point points[2];
    View view;
    int32_t lights[2];
} LOOKS[] = {
    {MESSAGE_OK, {{0.1, -3}, {0, 0}}, {2, .random = -1}},
    {MESSAGE_OK, {{0.1, -3}, {0, 0}}, {0, .visibility = 2.5, .random = 0}},
    {MESSAGE_OK, {{0, 0}, {0.1, -3}}, {6, .colours = 3, .random = 0.75}, {HIDDEN_LIGHT, 2}},
    {MESSAGE_MALFORMED, {{0, 0}, {0.1, -3}}, {2, .colours = 3}, {0, 3}},
    {MESSAGE_MALFORMED, {{0, 0}, {0.1, -3}}, {2, .colours = 3}, {-2, 0}},
    {MESSAGE_MALFORMED, {{0.1, -3}, {0, 0}}, {2, .colours = 3}},
    {MESSAGE_MALFORMED, {{0.1, -3}, {0, 0}}, {2, .visibility = -1}},
    {MESSAGE_MALFORMED, {{0.1, -3}, {0, 0}}, {2, .random = 1}},
    {MESSAGE_MALFORMED, {{0.1, -3}, {1, 0}}, {2}},
    {MESSAGE_NOT_FINITE, {{NAN, -3}, {0, 0}}, {2}},
    {MESSAGE_NOT_FINITE, {{1, INFINITY}, {0, 0}}, {2}},
};

static bool same_but_for_points(const View *a, const View *b) {
    return a->faults == b->faults && a->count == b->count && a->colours == b->colours &&
           a->visibility == b->visibility && a->random == b->random &&
           (a->lights && b->lights ? memcmp(a->lights, b->lights, a->count * sizeof *a->lights) == 0
                                   : a->lights == b->lights);
}

START_TEST(a_look_is_checked_and_arrives_whole) {
    Call sent = {CALL_LOOK, .token = 77, .view = LOOKS[_i].view};
    sent.view.points = LOOKS[_i].points;
    sent.view.count = 2;
    sent.view.lights = sent.view.colours ? LOOKS[_i].lights : NULL;
    uint8_t bytes[128];
    call_encode(&sent, bytes);
    CallBuffer buffer = {0};
    Call received;
    ck_assert_int_eq(call_decode(bytes, call_size(&sent), &buffer, &received), LOOKS[_i].decoding);
    ck_assert(received.token == 77 && same_but_for_points(&received.view, &sent.view));
    ck_assert_mem_eq(received.view.points, sent.view.points, sizeof LOOKS[_i].points);
    ck_assert_int_eq(call_decode(bytes, call_size(&sent) - 1, &buffer, &received),
                     MESSAGE_MALFORMED);
    ck_assert_int_eq(call_decode(bytes, 0, &buffer, &received), MESSAGE_MALFORMED);
    free(buffer.bytes);
}
END_TEST

// Robots in other languages rely on these bytes.
START_TEST(a_move_has_the_bytes_of_version_1) {
    static const char BYTES[] = "\x08\x01\x11\x07\0\0\0\0\0\0\0"
                                "\x1a\x10"
                                "topictopictopic!"
                                "\x22\x10"
                                "secretsecretsecr"
                                "\x32\x12\x09\0\0\0\0\0\0\xf0\x3f\x11\0\0\0\0\0\0\0\xc0";
    Reply reply = {REPLY_MOVE, 7, .decision = {{1, -2}, SAME_LIGHT}};
    memcpy(&reply.topic, "topictopictopic!", NAME_BYTES);
    memcpy(&reply.secret, "secretsecretsecr", NAME_BYTES);
    uint8_t bytes[MAX_REPLY_BYTES];
    ReplyBuffer space;
    ck_assert_uint_eq(reply_encode(&reply, bytes), sizeof BYTES - 1);
    ck_assert_mem_eq(bytes, BYTES, sizeof BYTES - 1);
    ck_assert_int_eq(reply_decode(bytes, sizeof BYTES - 1, &space, &reply), MESSAGE_OK);
    assert_near(reply.decision.to, (Point){1, -2}, 0);
    ck_assert_int_eq(reply.decision.light, SAME_LIGHT);
    bytes[1] = 2;
    ck_assert_int_eq(reply_decode(bytes, sizeof BYTES - 1, &space, &reply), MESSAGE_WRONG_VERSION);
}
END_TEST

START_TEST(a_label_is_short_and_plain) {
    static const char *const REFUSED[] = {
        "a b", "a\033[2J",
        "<b>", "caf\303\251",
        "a\"", "0123456789012345678901234567890123456789012345678901234567890123x"};
    for (size_t i = 0; i < LENGTH_OF(REFUSED); i++) {
        ck_assert_int_eq(label_from(REFUSED[i]).text[0], 0);
    }
    Label label = label_from("Node-7.lab_c++");
    ck_assert_str_eq(label.text, "Node-7.lab_c++");
}
END_TEST

static const struct {
    const char *text, *meaning; // NULL for an error
} ADDRESSES[] = {
    {"lab:7400", "lab:7400"},
    {"tcp://127.0.0.1:1", "127.0.0.1:1"},
    {"[::1]:65533", "[::1]:65533"},
    {"lab", NULL},
    {":7400", NULL},
    {"::1:7400", NULL},
    {"lab:0", NULL},
    {"lab:65534", NULL},
    {"lab:99999", NULL},
    {"lab:-1", NULL},
    {"lab:74x", NULL},
};

START_TEST(addresses_are_read_or_refused) {
    Address address;
    Error error;
    bool parsed = address_parse(ADDRESSES[_i].text, false, &address, &error);
    AddressText text = parsed ? address_text(&address) : (AddressText){""};
    ck_assert_pstr_eq(parsed ? text.text : NULL, ADDRESSES[_i].meaning);
}
END_TEST

START_TEST(any_double_reads_back_from_its_text) {
    Random random = {12};
    for (size_t trial = 0; trial < 20000; trial++) {
        uint64_t bits = random_next(&random);
        double value = 0;
        memcpy(&value, &bits, sizeof value);
        ck_assert(!isfinite(value) || strtod(real_text(value).text, NULL) == value);
    }
    RealText tenth = real_text(0.1);
    ck_assert_str_eq(tenth.text, "0.1");
}
END_TEST

void wire_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_look_is_checked_and_arrives_whole, 0, LENGTH_OF(LOOKS));
    tcase_add_test(tests, a_move_has_the_bytes_of_version_1);
    tcase_add_test(tests, a_label_is_short_and_plain);
    tcase_add_loop_test(tests, addresses_are_read_or_refused, 0, LENGTH_OF(ADDRESSES));
    tcase_add_test(tests, any_double_reads_back_from_its_text);
}
