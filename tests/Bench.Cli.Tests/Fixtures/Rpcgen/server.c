/* A VXI-11 instrument whose RPC and XDR are rpcgen's and libtirpc's. It answers each message with the message itself.
   It takes writes only in part, gives replies in pieces, and sends its records in small fragments.
   It prints the port of its portmapper, and then a line for each link and each clear. */
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include "vxi11.h"

enum { LINK = 4711, LARGEST_WRITE = 1024, TAKEN = 700, GIVEN = 333, END_FLAG = 8, END_REASON = 4 };
enum { NOT_ACCESSIBLE = 3, BAD_LINK = 4, BAD_PARAMETER = 5, TIMED_OUT = 15 };

void mapper_2(struct svc_req *, SVCXPRT *);
void core_1(struct svc_req *, SVCXPRT *);

static char message[65536];
static unsigned length, given, ended, core_port;

u_int *get_port_2_svc(Query *query, struct svc_req *request) {
    static u_int port;
    port = query->program_number == CORE && query->version_number == CORE_VERSION && query->protocol == IPPROTO_TCP ? core_port : 0;
    return &port;
}

Created *create_link_1_svc(Create *create, struct svc_req *request) {
    static Created result;
    printf("link %s lock=%d\n", create->device, create->lock);
    result = (Created){ strcmp(create->device, "gpib0,5") ? NOT_ACCESSIBLE : 0, LINK, 0, LARGEST_WRITE };
    return &result;
}

Written *device_write_1_svc(Write *write, struct svc_req *request) {
    static Written result;
    unsigned size = write->data.data_len;
    result = (Written){ write->link != LINK ? BAD_LINK : size > LARGEST_WRITE || !write->io_timeout ? BAD_PARAMETER : 0, 0 };
    if (result.error) return &result;
    if (ended) length = given = 0;
    result.size = MIN(MIN(size, TAKEN), sizeof message - length);
    memcpy(message + length, write->data.data_val, result.size);
    length += result.size;
    ended = result.size == size && write->flags & END_FLAG;
    return &result;
}

Piece *device_read_1_svc(Read *read, struct svc_req *request) {
    static Piece result;
    unsigned size = ended ? MIN(MIN(length - given, GIVEN), read->size) : 0;
    int error = read->link != LINK ? BAD_LINK : !read->io_timeout ? BAD_PARAMETER : size ? 0 : TIMED_OUT;
    result = (Piece){ error, size && given + size == length ? END_REASON : 0, { size, message + given } };
    given += size;
    return &result;
}

int *device_clear_1_svc(Generic *clear, struct svc_req *request) {
    static int error;
    error = clear->link != LINK ? BAD_LINK : clear->lock_timeout || !clear->io_timeout ? BAD_PARAMETER : 0;
    length = given = ended = 0;
    puts("clear");
    return &error;
}

int *destroy_link_1_svc(int *link, struct svc_req *request) {
    static int error;
    printf("destroy %d\n", *link);
    return &error;
}

static unsigned offer(unsigned program, unsigned version, void (*dispatch)(struct svc_req *, SVCXPRT *)) {
    struct sockaddr_in at = { AF_INET, 0, { htonl(INADDR_LOOPBACK) } };
    socklen_t size = sizeof at;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(listener, (struct sockaddr *)&at, size) || listen(listener, 4) || getsockname(listener, (struct sockaddr *)&at, &size)) exit(1);

    /* With no network given, the system's portmapper is not told. */
    if (!svc_reg(svc_vc_create(listener, 128, 0), program, version, dispatch, NULL)) exit(1);
    return ntohs(at.sin_port);
}

int main(void) {
    setlinebuf(stdout);
    core_port = offer(CORE, CORE_VERSION, core_1);
    printf("%u\n", offer(MAPPER, MAPPER_VERSION, mapper_2));
    svc_run();
}
