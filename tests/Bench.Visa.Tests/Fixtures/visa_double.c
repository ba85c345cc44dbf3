/* A test double of the VISA C library, with the signatures of VPP-4.3.2.
   It knows the aliases usb-PORT, gpib-PORT, socket-PORT and serial-PORT, each a server on that port of loopback.
   On USB and GPIB a line feed stands for END. On a socket, END is reported whenever the bytes pause.
   On GPIB a timeout is rounded up to 1, 3, 10, 30 ms and so on. */
#include <arpa/inet.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define MANAGER 1u
#define FIRST 0x80000000u /* a session that does not fit a signed word */
#define FAIL(code) ((int32_t)(0xBFFF0000u | (code)))

static struct session {
    const char *name;
    int port, socket;
    uint32_t timeout, terminator, enabled, baud, bits, parity, stop, flow;
} sessions[1024];
static uint32_t opened;

static struct pollfd readable(struct session *s) { return (struct pollfd){ s->socket, POLLIN, 0 }; }

static uint32_t gpib_step(uint32_t timeout) {
    uint32_t decade = 1;
    while (3 * decade < timeout) decade *= 10;
    return timeout <= decade ? decade : 3 * decade;
}

static int32_t dial(struct session *s) {
    struct sockaddr_in to = { AF_INET, htons(s->port), { htonl(INADDR_LOOPBACK) }, { 0 } };
    s->socket = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    return connect(s->socket, (struct sockaddr *)&to, sizeof to) ? FAIL(0x11) : 0;
}

int32_t viOpenDefaultRM(uint32_t *manager) { *manager = MANAGER; return 0; }

int32_t viOpen(uint32_t manager, const char *name, uint32_t mode, uint32_t timeout, uint32_t *vi) {
    uint32_t index = __sync_fetch_and_add(&opened, 1);
    struct session *s = &sessions[index];
    if (manager != MANAGER || mode != 0) return FAIL(0x0E);
    if (sscanf(name, "usb-%d", &s->port)) s->name = "USB0::0x0001::0x0002::3::INSTR";
    else if (sscanf(name, "gpib-%d", &s->port)) s->name = "GPIB0::27::INSTR";
    else if (sscanf(name, "socket-%d", &s->port)) s->name = "TCPIP0::127.0.0.1::5025::SOCKET";
    else if (sscanf(name, "serial-%d", &s->port)) s->name = "ASRL1::INSTR";
    else return FAIL(0x11);
    s->timeout = timeout;
    *vi = FIRST + index;
    return dial(s);
}

int32_t viClose(uint32_t vi) { return vi == MANAGER ? 0 : close(sessions[vi - FIRST].socket); }

int32_t viClear(uint32_t vi) { viClose(vi); return dial(&sessions[vi - FIRST]); }

int32_t viSetAttribute(uint32_t vi, uint32_t id, uintptr_t value) {
    struct session *s = &sessions[vi - FIRST];
    switch (id) {
    case 0x3FFF001A: s->timeout = value; return 0;
    case 0x3FFF0018: s->terminator = value; return 0;
    case 0x3FFF0038: s->enabled = value; return 0;
    }
    if (s->name[0] != 'A') return FAIL(0x1D);
    switch (id) {
    case 0x3FFF0021: s->baud = value; return 0;
    case 0x3FFF0022: s->bits = value; return 0;
    case 0x3FFF0023: s->parity = value; return 0;
    case 0x3FFF0024: s->stop = value; return 0;
    case 0x3FFF0025: s->flow = value; return 0;
    }
    return FAIL(0x1D);
}

int32_t viGetAttribute(uint32_t vi, uint32_t id, void *value) {
    if (id != 0xBFFF0002) return FAIL(0x1D);
    strcpy(value, sessions[vi - FIRST].name);
    return 0;
}

int32_t viStatusDesc(uint32_t vi, int32_t status, char *text) {
    (void)vi;
    strcpy(text, status == FAIL(0x11) ? "The device is not present in the system." : "The operation failed.");
    return 0;
}

int32_t viWrite(uint32_t vi, const char *buffer, uint32_t count, uint32_t *done) {
    struct session *s = &sessions[vi - FIRST];
    *done = count;
    if (count == 6 && !memcmp(buffer, "PORT?\n", 6))
        return dprintf(s->socket, "ECHO? %u %u %u %u %u\n", s->baud, s->bits, s->parity, s->stop, s->flow) < 0 ? FAIL(0xA6) : 0;
    return send(s->socket, buffer, count, MSG_NOSIGNAL) == (ssize_t)count ? 0 : FAIL(0xA6);
}

int32_t viRead(uint32_t vi, unsigned char *buffer, uint32_t count, uint32_t *done) {
    struct session *s = &sessions[vi - FIRST];
    struct pollfd input = readable(s);
    for (*done = 0; *done < count;) {
        int ready = poll(&input, 1, s->name[0] == 'G' ? gpib_step(s->timeout) : s->timeout);
        if (ready < 0) continue;
        if (ready == 0) return FAIL(0x15);
        if (recv(s->socket, buffer + *done, 1, 0) != 1) return FAIL(0xA6);
        unsigned char last = buffer[(*done)++];
        if ((strchr("UG", s->name[0]) && last == '\n') || (s->name[0] == 'T' && !poll(&input, 1, 0))) return 0;
        if (s->enabled && last == s->terminator) return 0x3FFF0005;
    }
    return 0x3FFF0006;
}
