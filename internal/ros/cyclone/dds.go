package cyclone

/*
#cgo LDFLAGS: -lddsc
#include <stdlib.h>
#include "blob.h"
*/
import "C"

import (
	"errors"
	"fmt"
	"sync"
	"time"
	"unsafe"

	"quarry/internal/ros/cyclone/entities"
	"quarry/internal/ros/transport"
)

type guid = entities.GUID

// cycloneHasInterfaces says whether the library knows the element Interfaces
// of its configuration, which came in version 0.9.
const cycloneHasInterfaces = C.DDS_VERSION_MAJOR > 0 || C.DDS_VERSION_MINOR >= 9

// longestWrite is how long a reliable writer may wait for slow readers. It is
// short because a driver's safety checks share a goroutine with its writes.
const longestWrite = 5 * time.Millisecond

func init() { C.quarry_limit_complaints() }

// entity is a handle of Cyclone's. Calls on a deleted one fail harmlessly.
type entity C.dds_entity_t

func check(code C.dds_return_t) error {
	if code < 0 {
		return fmt.Errorf("DDS says %q", C.GoString(C.dds_strretcode(code)))
	}
	return nil
}

func (e entity) delete() { C.dds_delete(C.dds_entity_t(e)) }

func (e entity) guid() guid {
	var id C.dds_guid_t
	C.dds_get_guid(C.dds_entity_t(e), &id)
	return guidOf(id)
}

func guidOf(id C.dds_guid_t) guid { return *(*guid)(unsafe.Pointer(&id)) }

// openDomains counts this process's participants in each domain: Cyclone
// configures a domain once, for all of them.
var openDomains = struct {
	sync.Mutex
	byID map[int]*openDomain
}{byID: map[int]*openDomain{}}

type openDomain struct {
	entity
	config       string
	participants int
}

// participant is one node's membership of a DDS domain.
type participant struct {
	entity
	domain int
}

func newParticipant(domain int, config, userData string) (participant, error) {
	openDomains.Lock()
	defer openDomains.Unlock()
	d := openDomains.byID[domain]
	if d == nil {
		text := C.CString(config)
		defer C.free(unsafe.Pointer(text))
		handle := C.dds_create_domain(C.dds_domainid_t(domain), text)
		if err := check(handle); err != nil {
			return participant{}, err
		}
		d = &openDomain{entity: entity(handle), config: config}
		openDomains.byID[domain] = d
	}
	if d.config != config {
		return participant{}, errors.New("this process has joined it with other settings")
	}
	qos := newQoS(userData)
	defer C.dds_delete_qos(qos)
	handle := C.dds_create_participant(C.dds_domainid_t(domain), qos, nil)
	d.participants++
	if err := check(handle); err != nil {
		releaseDomain(domain)
		return participant{}, err
	}
	C.quarry_ignore_type_replies(handle)
	return participant{entity(handle), domain}, nil
}

func (p participant) leave() {
	p.delete()
	openDomains.Lock()
	defer openDomains.Unlock()
	releaseDomain(p.domain)
}

func releaseDomain(domain int) {
	d := openDomains.byID[domain]
	if d.participants--; d.participants == 0 {
		d.delete()
		delete(openDomains.byID, domain)
	}
}

func newQoS(userData string) *C.dds_qos_t {
	qos := C.dds_create_qos()
	if userData != "" {
		C.dds_qset_userdata(qos, unsafe.Pointer(unsafe.StringData(userData)), C.size_t(len(userData)))
	}
	return qos
}

// wireTopic is what DDS needs to know of one end of a topic.
type wireTopic struct {
	name, typeName, userData string
	qos                      transport.QoS
	keepAll                  bool
}

func (t wireTopic) newQoS() *C.dds_qos_t {
	qos := newQoS(t.userData)
	history, depth := C.dds_history_kind_t(C.DDS_HISTORY_KEEP_LAST), C.int32_t(t.qos.Kept())
	if t.keepAll {
		history = C.DDS_HISTORY_KEEP_ALL
	}
	C.dds_qset_history(qos, history, depth)
	C.dds_qset_writer_data_lifecycle(qos, false)
	reliability := C.dds_reliability_kind_t(C.DDS_RELIABILITY_RELIABLE)
	if t.qos.BestEffort {
		reliability = C.DDS_RELIABILITY_BEST_EFFORT
	}
	C.dds_qset_reliability(qos, reliability, C.dds_duration_t(longestWrite))
	if t.qos.TransientLocal {
		const unlimited = C.DDS_LENGTH_UNLIMITED
		C.dds_qset_durability(qos, C.DDS_DURABILITY_TRANSIENT_LOCAL)
		// Cyclone takes from here, not from the history, how much it keeps for late joiners.
		C.dds_qset_durability_service(qos, 0, history, depth, unlimited, unlimited, unlimited)
	}
	return qos
}

// port is a DDS reader or writer, with the topic that it alone uses.
type port struct {
	entity
	topic   entity
	id      guid
	writes  bool
	closing sync.RWMutex           // keeps sertype alive through a write
	sertype *C.struct_ddsi_sertype // nil once closed
}

// open creates a reader that signals the notifier when data arrives, or, with no
// notifier, a writer.
func (p participant) open(t wireTopic, b *transport.Notifier) (*port, error) {
	name, typeName, qos := C.CString(t.name), C.CString(t.typeName), t.newQoS()
	defer C.free(unsafe.Pointer(name))
	defer C.free(unsafe.Pointer(typeName))
	defer C.dds_delete_qos(qos)
	var sertype *C.struct_ddsi_sertype
	topic := C.quarry_create_topic(C.dds_entity_t(p.entity), name, typeName, &sertype) //nolint:gocritic // it objects to code that cgo adds
	if err := check(topic); err != nil {
		return nil, err
	}
	var handle C.dds_entity_t
	if b == nil {
		handle = C.dds_create_writer(C.dds_entity_t(p.entity), topic, qos, nil)
	} else {
		handle = C.quarry_create_reader(C.dds_entity_t(p.entity), topic, qos, C.int(b.Descriptor))
	}
	if err := check(handle); err != nil {
		entity(topic).delete()
		return nil, err
	}
	e := entity(handle)
	return &port{entity: e, topic: entity(topic), id: e.guid(), writes: b == nil, sertype: sertype}, nil
}

func (p *port) Close() {
	p.closing.Lock()
	defer p.closing.Unlock()
	if p.sertype != nil {
		p.sertype = nil
		p.delete()
		p.topic.delete()
	}
}

func (p *port) Write(sample []byte) error {
	p.closing.RLock()
	defer p.closing.RUnlock()
	if p.sertype == nil {
		return transport.ErrClosed
	}
	return check(C.quarry_write(C.dds_entity_t(p.entity), p.sertype, unsafe.Pointer(&sample[0]), C.size_t(len(sample))))
}

func (p *port) Take() ([]byte, uint64) {
	sample := C.quarry_take(C.dds_entity_t(p.entity))
	if sample.held == nil {
		return nil, 0
	}
	defer C.quarry_release(sample.held)
	return append([]byte{}, unsafe.Slice((*byte)(sample.bytes), sample.size)...), uint64(sample.sender)
}

func (p *port) Matched() int {
	if p.writes {
		return max(0, int(C.dds_get_matched_subscriptions(C.dds_entity_t(p.entity), nil, 0)))
	}
	return max(0, int(C.dds_get_matched_publications(C.dds_entity_t(p.entity), nil, 0)))
}

func (p *port) Flush(timeout time.Duration) bool {
	return C.dds_wait_for_acks(C.dds_entity_t(p.entity), C.dds_duration_t(max(0, timeout))) == C.DDS_RETCODE_OK
}
