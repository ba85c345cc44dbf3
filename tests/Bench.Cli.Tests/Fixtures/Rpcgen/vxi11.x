/* The part of VXI-11's core channel that a client needs, and the portmapper's GETPORT, for rpcgen. */
struct Query { unsigned program_number; unsigned version_number; unsigned protocol; unsigned port; };
struct Create { int client; bool lock; unsigned lock_timeout; string device<>; };
struct Created { int error; int link; unsigned short abort_port; unsigned largest_write; };
struct Write { int link; unsigned io_timeout; unsigned lock_timeout; int flags; opaque data<>; };
struct Written { int error; unsigned size; };
struct Read { int link; unsigned size; unsigned io_timeout; unsigned lock_timeout; int flags; char terminator; };
struct Piece { int error; int reason; opaque data<>; };
struct Generic { int link; int flags; unsigned lock_timeout; unsigned io_timeout; };

program MAPPER {
    version MAPPER_VERSION { unsigned get_port(Query) = 3; } = 2;
} = 100000;

program CORE {
    version CORE_VERSION {
        Created create_link(Create) = 10;
        Written device_write(Write) = 11;
        Piece device_read(Read) = 12;
        int device_clear(Generic) = 15;
        int destroy_link(int) = 23;
    } = 1;
} = 0x0607AF;
