// What the program quarry asks of this library. Nothing here depends on a
// distribution: types go by name, and messages as CDR with its header.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The program reads this ELF section before it loads the library. It holds
// "INTERFACE,DISTRIBUTION,RCL_VERSION". Any change to this file is a new interface.
#define QUARRY_STAMP_SECTION ".quarry_rcl"
#define QUARRY_INTERFACE "1"

typedef struct quarry_node quarry_node;
typedef struct quarry_port quarry_port;

// Says why a call failed. rcl's own text belongs to a thread, which a goroutine may leave.
typedef struct {
  char text[1024];
} quarry_error;

typedef enum { QUARRY_PUBLISHER, QUARRY_SUBSCRIPTION, QUARRY_SERVER, QUARRY_CLIENT } quarry_role;

typedef struct {
  quarry_role role;
  const char *name;  // absolute
  const char *type;  // such as std_srvs/srv/Trigger
  bool best_effort, transient_local;
  size_t depth;
  int eventfd;  // gets one added whenever something can be taken
} quarry_port_options;

// Says who published a message, or which request a response belongs to.
typedef struct {
  uint8_t sender[24];
  int64_t sequence;
} quarry_tag;

typedef struct {
  const void *bytes;  // NULL if nothing was there; else valid until the port's next take
  size_t size;
  quarry_tag tag;
} quarry_taken;

// The symbol quarry_rcl. One thread at a time may open or close what is of one
// node, and one may take from a port. All else may be called at once.
typedef struct {
  const char *(*middleware)(void);
  quarry_node *(*open_node)(const char *namespace_, const char *name, const char *enclave, quarry_error *error);
  void (*close_node)(quarry_node *node);

  quarry_port *(*open_port)(quarry_node *node, const quarry_port_options *options, quarry_error *error);
  void (*close_port)(quarry_port *port);
  // A server passes the request's tag, and a client gets its request's sequence.
  bool (*send)(quarry_port *port, const void *bytes, size_t size, quarry_tag *tag, quarry_error *error);
  bool (*take)(quarry_port *port, quarry_taken *taken, quarry_error *error);
  size_t (*matched)(quarry_port *port);
  bool (*flush)(quarry_port *publisher, int64_t nanoseconds);

  // These return lines of fields between tabs, for the caller to free, or NULL.
  char *(*nodes)(quarry_node *node);   // namespace, name
  char *(*topics)(quarry_node *node);  // name
  // publishes, namespace, node, type, hash, id, best effort, transient local, deadline, lease, manual liveliness
  char *(*endpoints)(quarry_node *node, const char *topic);
} quarry_functions;
