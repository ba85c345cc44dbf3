/* The kernel's demultiplexer, for the tests. It is compiled against the kernel's own header, so it holds Bench's numbers to that. */
#include <errno.h>
#include <linux/dvb/dmx.h>
#include <sys/ioctl.h>
#include <unistd.h>

static int started, reads;

int double_ioctl(int file, unsigned long request, void *argument)
{
    const struct dmx_pes_filter_params *filter = argument;
    if (request == DMX_SET_BUFFER_SIZE && (unsigned long)argument > 1925120) return 0;
    started = request == DMX_SET_PES_FILTER && filter->pid == 0x2000 && filter->input == DMX_IN_FRONTEND
        && filter->output == DMX_OUT_TS_TAP && filter->pes_type == DMX_PES_OTHER && filter->flags == DMX_IMMEDIATE_START;
    errno = EINVAL;
    return started ? 0 : -1;
}

/* The second read finds that the buffer has overflowed. */
ssize_t double_read(int file, void *buffer, size_t count)
{
    errno = started ? EOVERFLOW : EAGAIN;
    return !started || ++reads == 2 ? -1 : read(file, buffer, count);
}
