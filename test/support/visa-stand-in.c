/* A small VISA library for the tests. Its calls block, as a vendor's do.
 * GPIB0::<port>::INSTR is the HiSLIP server on that loopback port, which gives it END, clear and local;
 * TCPIP::127.0.0.1::<port>::SOCKET is a raw socket. */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define AT_TERMCHAR 0x3FFF0005
#define BUFFER_FULL 0x3FFF0006
#define TIMEOUT ((int32_t)0xBFFF0015)
#define NOT_FOUND ((int32_t)0xBFFF0011)
#define ABORTED ((int32_t)0xBFFF0030)
#define LOST ((int32_t)0xBFFF00A6)
#define NOT_SUPPORTED ((int32_t)0xBFFF0067)
#define SESSIONS 64
#define RESOURCES 1000

typedef struct {
  int used, data, control, raw, stop_at_lf, last_piece;
  volatile int terminated;
  uint32_t timeout_ms, unread;
} Session;
static Session sessions[SESSIONS];

static int dial(int port) {
  struct sockaddr_in to = {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
  int fd = socket(AF_INET, SOCK_STREAM, 0), on = 1;
  setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  if (connect(fd, (struct sockaddr *)&to, sizeof to) == 0) return fd;
  close(fd);
  return -1;
}

static int32_t receive(Session *s, int fd, void *into, uint32_t count) {
  for (uint32_t got = 0, waited_ms = 0; got < count;) {
    struct pollfd ready = {fd, POLLIN, 0};
    if (s->terminated) return ABORTED;
    if (poll(&ready, 1, 10) <= 0) {
      if ((waited_ms += 10) >= s->timeout_ms) return TIMEOUT;
      continue;
    }
    ssize_t more = recv(fd, (char *)into + got, count - got, 0);
    if (more <= 0) return LOST;
    got += more;
  }
  return 0;
}

static int32_t tell(int fd, int type, int control, uint32_t parameter, const void *payload, uint32_t length) {
  uint32_t header[4] = {htonl('H' << 24 | 'S' << 16 | type << 8 | control), htonl(parameter), 0, htonl(length)};
  return send(fd, header, 16, MSG_NOSIGNAL) == 16 && send(fd, payload, length, MSG_NOSIGNAL) == length ? 0 : LOST;
}

/* Passes over messages up to one of this type. Gives the low half of its parameter. */
static int32_t await(Session *s, int fd, int type) {
  for (;;) {
    uint32_t header[4];
    char byte;
    int32_t status = receive(s, fd, header, 16);
    for (uint32_t left = ntohl(header[3]); status == 0 && left > 0; left--) status = receive(s, fd, &byte, 1);
    if (status < 0) return status;
    if ((ntohl(header[0]) >> 8 & 0xFF) == (uint32_t)type) return ntohl(header[1]) & 0xFFFF;
  }
}

int32_t viOpenDefaultRM(uint32_t *resources) {
  *resources = RESOURCES;
  return 0;
}

int32_t viClose(uint32_t vi) {
  if (vi >= SESSIONS) return 0;
  close(sessions[vi].data);
  close(sessions[vi].control);
  sessions[vi].used = 0;
  return 0;
}

int32_t viOpen(uint32_t resources, const char *name, uint32_t lock, uint32_t timeout_ms, uint32_t *vi) {
  int port, raw = sscanf(name, "TCPIP::127.0.0.1::%d::SOCKET", &port) == 1;
  if (resources != RESOURCES || lock != 0 || (!raw && sscanf(name, "GPIB0::%d::INSTR", &port) != 1)) return NOT_FOUND;
  for (*vi = 1; __sync_lock_test_and_set(&sessions[*vi].used, 1);)
    if (++*vi == SESSIONS) return NOT_FOUND;
  Session *s = &sessions[*vi];
  *s = (Session){.used = 1, .data = dial(port), .control = raw ? -1 : dial(port), .raw = raw, .timeout_ms = timeout_ms};
  if (raw && s->data >= 0) return 0;
  int32_t id = tell(s->data, 0, 0, 0x01000000, "hislip0", 7) < 0 ? LOST : await(s, s->data, 1);
  if (id >= 0 && tell(s->control, 17, 0, id, "", 0) == 0 && await(s, s->control, 18) >= 0) return 0;
  viClose(*vi);
  return NOT_FOUND;
}

int32_t viSetAttribute(uint32_t vi, uint32_t attribute, uintptr_t value) {
  if (attribute == 0x3FFF001A) sessions[vi].timeout_ms = value;
  if (attribute == 0x3FFF0038) sessions[vi].stop_at_lf = value;
  return 0;
}

int32_t viWrite(uint32_t vi, const uint8_t *bytes, uint32_t count, uint32_t *done) {
  Session *s = &sessions[vi];
  *done = count;
  if (s->raw) return send(s->data, bytes, count, MSG_NOSIGNAL) == count ? 0 : LOST;
  return tell(s->data, 7, 0, 0xFFFFFF00, bytes, count);
}

int32_t viRead(uint32_t vi, uint8_t *into, uint32_t count, uint32_t *done) {
  Session *s = &sessions[vi];
  int32_t status;
  for (*done = 0; *done < count;) {
    if (!s->raw && s->unread == 0) {
      uint32_t header[4];
      if ((status = receive(s, s->data, header, 16)) < 0) return status;
      s->last_piece = (ntohl(header[0]) >> 8 & 0xFF) == 7;
      s->unread = ntohl(header[3]);
    }
    uint32_t step = s->raw || s->stop_at_lf ? 1 : s->unread < count - *done ? s->unread : count - *done;
    if ((status = receive(s, s->data, into + *done, step)) < 0) return status;
    *done += step;
    if (!s->raw && (s->unread -= step) == 0 && s->last_piece) return 0;
    if (s->stop_at_lf && into[*done - 1] == '\n') return AT_TERMCHAR;
  }
  return BUFFER_FULL;
}

int32_t viClear(uint32_t vi) {
  Session *s = &sessions[vi];
  if (s->raw) return NOT_SUPPORTED;
  if (tell(s->control, 19, 0, 0, "", 0) < 0 || await(s, s->control, 23) < 0) return LOST;
  return tell(s->data, 8, 0, 0, "", 0) < 0 || await(s, s->data, 9) < 0 ? LOST : 0;
}

int32_t viGpibControlREN(uint32_t vi, uint16_t mode) {
  Session *s = &sessions[vi];
  if (s->raw) return NOT_SUPPORTED;
  return tell(s->control, 10, mode, 0, "", 0) < 0 || await(s, s->control, 11) < 0 ? LOST : 0;
}

int32_t viTerminate(uint32_t vi, uint16_t degree, uint32_t job) {
  sessions[vi].terminated = degree == 0 && job == 0;
  return 0;
}

int32_t viFindRsrc(uint32_t resources, const char *pattern, uint32_t *list, uint32_t *count, char *name) {
  if (resources != RESOURCES || strcmp(pattern, "GPIB?*INSTR") != 0) return NOT_FOUND;
  *list = RESOURCES + 1;
  *count = 2;
  strcpy(name, "GPIB0::18::INSTR");
  return 0;
}

int32_t viFindNext(uint32_t list, char *name) {
  strcpy(name, "GPIB0::7::INSTR");
  return list == RESOURCES + 1 ? 0 : NOT_FOUND;
}
