/* Stands in for the kernel's side of a DVB frontend. Every number and layout comes from the kernel's own header. */
#include <errno.h>
#include <linux/dvb/frontend.h>
#include <string.h>
#include <sys/ioctl.h>

static __u32 set[DTV_MAX_COMMAND + 1];
static char name[128] = "Silicon Labs Si2168";
static int one_shot, tunings, locked, has_counters = 1;
static __u64 errors, bits;
static double ratio;

/* What the demodulator sees. */
void double_see(int is_locked, double ber, int counters) { locked = is_locked; ratio = ber; has_counters = counters; }

void double_name(const char *chip) { strcpy(name, chip); }

/* The frequency, if it was last tuned to DVB-T in 2K, 64-QAM, rate 2/3, guard 1/32 and 8 MHz; otherwise 0. */
unsigned double_uk_frequency(void) {
  return tunings && set[DTV_DELIVERY_SYSTEM] == SYS_DVBT && set[DTV_BANDWIDTH_HZ] == 8000000
      && set[DTV_TRANSMISSION_MODE] == TRANSMISSION_MODE_2K && set[DTV_MODULATION] == QAM_64 && set[DTV_CODE_RATE_HP] == FEC_2_3
      && set[DTV_GUARD_INTERVAL] == GUARD_INTERVAL_1_32 && set[DTV_HIERARCHY] == HIERARCHY_NONE && set[DTV_INVERSION] == INVERSION_AUTO
    ? set[DTV_FREQUENCY] + (one_shot ? 0 : 333334) /* the kernel's own search stays wherever it finds lock */ : 0;
}

static void give(struct dtv_property *p, __u64 value) {
  p->u.st.len = has_counters;
  p->u.st.stat[0].scale = locked ? FE_SCALE_COUNTER : FE_SCALE_NOT_AVAILABLE;
  p->u.st.stat[0].uvalue = value;
}

int double_ioctl(int fd, unsigned long request, void *argument) {
  struct dtv_properties *list = argument;
  (void)fd;
  switch (request) {
  case FE_GET_INFO:
    strcpy(((struct dvb_frontend_info *)argument)->name, name);
    return 0;
  case FE_SET_FRONTEND_TUNE_MODE:
    one_shot = (unsigned long)argument == FE_TUNE_MODE_ONESHOT;
    return 0;
  case FE_READ_STATUS:
    /* As the Si2168 does: each reading of the status adds a fixed number of bits, however few were tested. */
    *(enum fe_status *)argument = FE_HAS_SIGNAL | FE_HAS_CARRIER | FE_HAS_VITERBI | FE_HAS_SYNC | (locked ? FE_HAS_LOCK : 0);
    errors += locked ? (__u64)(ratio * 1e8 + 0.5) : 0;
    bits += locked ? 100000000 : 0;
    return 0;
  case FE_SET_PROPERTY:
    if (list->props[0].cmd != DTV_DELIVERY_SYSTEM || list->props[list->num - 1].cmd != DTV_TUNE) break;
    for (unsigned i = 0; i < list->num; i++) set[list->props[i].cmd] = list->props[i].u.data;
    tunings++;
    errors = bits = 0;
    return 0;
  case FE_GET_PROPERTY:
    for (unsigned i = 0; i < list->num; i++) {
      struct dtv_property *p = &list->props[i];
      give(p, p->cmd == DTV_STAT_POST_ERROR_BIT_COUNT ? errors : p->cmd == DTV_STAT_POST_TOTAL_BIT_COUNT ? bits : 12345);
    }
    return 0;
  }
  errno = EINVAL;
  return -1;
}
