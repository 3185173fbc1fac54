#include "scheduler/control/mailbox.h"

bool mailbox_receive(zsock_t *socket, Client *client, json_t **request) {
    zmsg_t *message = zmsg_recv(socket);
    if (!message) {
        return false;
    }
    zframe_t *id = zmsg_first(message);
    *client = (Client){.id_size = zframe_size(id) < sizeof client->id ? zframe_size(id)
                                                                      : sizeof client->id};
    memcpy(client->id, zframe_data(id), client->id_size);
    client->delimited = zmsg_size(message) == 3 && zframe_size(zmsg_next(message)) == 0;
    zframe_t *body = zmsg_last(message);
    *request = zmsg_size(message) == 2U + client->delimited
                   ? json_loadb((const char *)zframe_data(body), zframe_size(body), 0, NULL)
                   : NULL;
    if (!json_is_object(*request)) {
        json_decref(*request);
        *request = NULL;
    }
    zmsg_destroy(&message);
    return true;
}

static int send_frame(zsock_t *socket, const void *bytes, size_t size, int flags) {
    while (zmq_send(zsock_resolve(socket), bytes, size, flags | ZMQ_DONTWAIT) < 0) {
        if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

int mailbox_send(zsock_t *socket, const Client *client, const char *text) {
    int failure = send_frame(socket, client->id, client->id_size, ZMQ_SNDMORE);
    if (!failure && client->delimited) {
        failure = send_frame(socket, "", 0, ZMQ_SNDMORE);
    }
    return failure ? failure : send_frame(socket, text, strlen(text), 0);
}
