package rcl

/*
#cgo LDFLAGS: -ldl
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include "quarry_rcl.h"

static const quarry_functions *q;

static bool load(const char *path, const char *middleware, quarry_error *error) {
  // Fast DDS logs to standard output, which is for results and for a guard's answers. Go does not use this stream.
  stdout->_fileno = fileno(stderr);
  // This program has a Cyclone DDS of its own, whose symbols would stand in for those of the middleware's.
  if (*middleware != '\0') dlopen(middleware, RTLD_LAZY | RTLD_DEEPBIND);
  void *library = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
  q = library == NULL ? NULL : dlsym(library, "quarry_rcl");
  if (q == NULL) snprintf(error->text, sizeof error->text, "%s", dlerror());
  return q != NULL;
}

// Go cannot call through a pointer.
static const char *middleware(void) { return q->middleware(); }
static quarry_node *open_node(const char *ns, const char *name, const char *enclave, quarry_error *e) { return q->open_node(ns, name, enclave, e); }
static void close_node(quarry_node *n) { q->close_node(n); }
static quarry_port *open_port(quarry_node *n, const quarry_port_options *o, quarry_error *e) { return q->open_port(n, o, e); }
static void close_port(quarry_port *p) { q->close_port(p); }
static bool send_bytes(quarry_port *p, const void *b, size_t size, quarry_tag *t, quarry_error *e) { return q->send(p, b, size, t, e); }
static bool take(quarry_port *p, quarry_taken *t, quarry_error *e) { return q->take(p, t, e); }
static size_t matched(quarry_port *p) { return q->matched(p); }
static bool flush(quarry_port *p, int64_t nanoseconds) { return q->flush(p, nanoseconds); }
static char *nodes(quarry_node *n) { return q->nodes(n); }
static char *topics(quarry_node *n) { return q->topics(n); }
static char *endpoints(quarry_node *n, const char *topic) { return q->endpoints(n, topic); }
*/
import "C"

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"
	"unsafe"

	"quarry/internal/ros/transport"
)

const (
	interfaceVersion = C.QUARRY_INTERFACE
	stampSection     = C.QUARRY_STAMP_SECTION
)

// A role says what a port is.
type role C.quarry_role

const (
	publisher    role = C.QUARRY_PUBLISHER
	subscription role = C.QUARRY_SUBSCRIPTION
	server       role = C.QUARRY_SERVER
	client       role = C.QUARRY_CLIENT
)

// cStrings are freed together.
type cStrings []*C.char

func (s *cStrings) of(text string) *C.char {
	*s = append(*s, C.CString(text))
	return (*s)[len(*s)-1]
}

func (s *cStrings) free() {
	for _, text := range *s {
		C.free(unsafe.Pointer(text))
	}
}

func errorOf(e *C.quarry_error) error {
	return errors.New(cmp.Or(C.GoString(&e.text[0]), "out of memory"))
}

// load keeps the program's own Cyclone DDS from a middleware, if one is given.
func load(path, shielded string) error {
	var texts cStrings
	defer texts.free()
	var failure C.quarry_error
	clashing := ""
	if shielded != "" {
		clashing = "lib" + shielded + ".so"
	}
	if !C.load(texts.of(path), texts.of(clashing), &failure) {
		return fmt.Errorf("%s does not load: %w. Source the ROS install that it was built with", path, errorOf(&failure))
	}
	return nil
}

func middleware() string { return C.GoString(C.middleware()) }

// node is one of rcl's, in a context of its own.
type node struct{ handle *C.quarry_node }

func openNode(namespace, name, enclave string) (node, error) {
	var texts cStrings
	defer texts.free()
	var failure C.quarry_error
	if handle := C.open_node(texts.of(namespace), texts.of(name), texts.of(cmp.Or(enclave, "/")), &failure); handle != nil {
		return node{handle}, nil
	}
	return node{}, errorOf(&failure)
}

func (n node) close() { C.close_node(n.handle) }

func (n node) nodes() [][]string  { return rows(C.nodes(n.handle)) }
func (n node) topics() [][]string { return rows(C.topics(n.handle)) }

func (n node) endpoints(topic string) [][]string {
	var texts cStrings
	defer texts.free()
	return rows(C.endpoints(n.handle, texts.of(topic)))
}

func rows(table *C.char) (rows [][]string) {
	defer C.free(unsafe.Pointer(table))
	for line := range strings.Lines(C.GoString(table)) {
		rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return rows
}

// rawPort is a publisher, subscription, server or client. After its closing, calls do nothing.
type rawPort struct {
	closing sync.RWMutex
	taking  sync.Mutex
	handle  *C.quarry_port
}

// tag says who published a message, or which request a response belongs to.
type tag struct {
	sender   [24]byte
	sequence int64
}

func (n node) open(r role, t transport.Topic, arrivals *transport.Notifier) (*rawPort, error) {
	var texts cStrings
	defer texts.free()
	var failure C.quarry_error
	options := C.quarry_port_options{
		role: C.quarry_role(r), name: texts.of(t.Name), _type: texts.of(t.Type), eventfd: C.int(arrivals.Descriptor),
		best_effort: C.bool(t.QoS.BestEffort), transient_local: C.bool(t.QoS.TransientLocal), depth: C.size_t(t.QoS.Kept()),
	}
	if handle := C.open_port(n.handle, &options, &failure); handle != nil { //nolint:gocritic // it objects to code that cgo adds
		return &rawPort{handle: handle}, nil
	}
	return nil, errorOf(&failure)
}

// close reports whether the port was open.
func (p *rawPort) close() bool {
	p.closing.Lock()
	defer p.closing.Unlock()
	if p.handle == nil {
		return false
	}
	C.close_port(p.handle)
	p.handle = nil
	return true
}

// failures spares each call an allocation of a kilobyte.
var failures = sync.Pool{New: func() any { return new(C.quarry_error) }}

// use calls f unless the port is closed.
func (p *rawPort) use(f func(*C.quarry_error) C.bool) error {
	p.closing.RLock()
	defer p.closing.RUnlock()
	if p.handle == nil {
		return transport.ErrClosed
	}
	failure := failures.Get().(*C.quarry_error)
	defer failures.Put(failure)
	if !f(failure) {
		return errorOf(failure)
	}
	return nil
}

func (p *rawPort) send(sample []byte, t *tag) error {
	return p.use(func(failure *C.quarry_error) C.bool {
		return C.send_bytes(p.handle, unsafe.Pointer(&sample[0]), C.size_t(len(sample)), (*C.quarry_tag)(unsafe.Pointer(t)), failure)
	})
}

// take returns nil if nothing is there.
func (p *rawPort) take() (sample []byte, t tag, err error) {
	p.taking.Lock()
	defer p.taking.Unlock()
	err = p.use(func(failure *C.quarry_error) C.bool {
		var taken C.quarry_taken
		ok := C.take(p.handle, &taken, failure) //nolint:gocritic // it objects to code that cgo adds
		if taken.bytes != nil {
			sample, t = C.GoBytes(taken.bytes, C.int(taken.size)), *(*tag)(unsafe.Pointer(&taken.tag))
		}
		return ok
	})
	return sample, t, err
}

func (p *rawPort) Matched() (count int) {
	_ = p.use(func(*C.quarry_error) C.bool { count = int(C.matched(p.handle)); return true }) // none, if it is closed
	return count
}

func (p *rawPort) flush(timeout time.Duration) bool {
	return p.use(func(*C.quarry_error) C.bool { return C.flush(p.handle, C.int64_t(max(0, timeout))) }) == nil
}
