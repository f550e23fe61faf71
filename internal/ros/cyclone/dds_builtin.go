package cyclone

// #include "blob.h"
import "C"

import (
	"time"
	"unsafe"

	"quarry/internal/ros/transport"
)

// builtinReaders read what DDS itself has discovered.
type builtinReaders struct {
	participants, writers, readers C.dds_entity_t
}

func (p participant) openBuiltin(b *transport.Notifier) (builtinReaders, error) {
	open := func(topic C.dds_entity_t) C.dds_entity_t {
		return C.quarry_create_reader(C.dds_entity_t(p.entity), topic, nil, C.int(b.Descriptor))
	}
	r := builtinReaders{
		open(C.DDS_BUILTIN_TOPIC_DCPSPARTICIPANT),
		open(C.DDS_BUILTIN_TOPIC_DCPSPUBLICATION),
		open(C.DDS_BUILTIN_TOPIC_DCPSSUBSCRIPTION),
	}
	return r, check(min(r.participants, r.writers, r.readers))
}

// takeBuiltin visits each waiting sample. Of one that is gone, only the key is valid.
func takeBuiltin[T any](reader C.dds_entity_t, visit func(sample *T, gone bool)) {
	for {
		var loan unsafe.Pointer
		var info C.dds_sample_info_t
		if C.dds_take(reader, &loan, &info, 1, 1) != 1 { //nolint:gocritic // it objects to code that cgo adds
			return
		}
		if gone := info.instance_state != C.DDS_IST_ALIVE; gone || bool(info.valid_data) {
			visit((*T)(loan), gone)
		}
		C.dds_return_loan(reader, &loan, 1) //nolint:gocritic // likewise
	}
}

func (r builtinReaders) takeParticipants(found func(id guid, userData string), lost func(guid)) {
	takeBuiltin(r.participants, func(p *C.dds_builtintopic_participant_t, gone bool) {
		if gone {
			lost(guidOf(p.key))
			return
		}
		found(guidOf(p.key), userDataOf(p.qos))
	})
}

// wireEndpoint is a reader or writer as DDS describes it.
type wireEndpoint struct {
	wireTopic
	id, participant guid
	writes          bool
	timing          transport.Timing
}

func (r builtinReaders) takeEndpoints(found func(wireEndpoint), lost func(guid)) {
	for _, reader := range []C.dds_entity_t{r.writers, r.readers} {
		takeBuiltin(reader, func(e *C.dds_builtintopic_endpoint_t, gone bool) {
			if gone {
				lost(guidOf(e.key))
				return
			}
			found(wireEndpoint{
				wireTopic: wireTopic{
					name: C.GoString(e.topic_name), typeName: C.GoString(e.type_name),
					userData: userDataOf(e.qos), qos: qosOf(e.qos),
				},
				id: guidOf(e.key), participant: guidOf(e.participant_key),
				writes: reader == r.writers, timing: timingOf(e.qos),
			})
		})
	}
}

func userDataOf(qos *C.dds_qos_t) string {
	var data unsafe.Pointer
	var size C.size_t
	if !C.dds_qget_userdata(qos, &data, &size) || data == nil { //nolint:gocritic // it objects to code that cgo adds
		return ""
	}
	defer C.dds_free(data)
	return C.GoStringN((*C.char)(data), C.int(size))
}

// qosOf leaves out the depth, which discovery need not carry.
func qosOf(qos *C.dds_qos_t) transport.QoS {
	var reliability C.dds_reliability_kind_t
	var durability C.dds_durability_kind_t
	C.dds_qget_reliability(qos, &reliability, nil)
	C.dds_qget_durability(qos, &durability)
	return transport.QoS{
		BestEffort:     reliability == C.DDS_RELIABILITY_BEST_EFFORT,
		TransientLocal: durability != C.DDS_DURABILITY_VOLATILE,
	}
}

func timingOf(qos *C.dds_qos_t) transport.Timing {
	deadline, lease := C.dds_duration_t(transport.Never), C.dds_duration_t(transport.Never)
	var liveliness C.dds_liveliness_kind_t
	C.dds_qget_deadline(qos, &deadline)
	C.dds_qget_liveliness(qos, &liveliness, &lease)
	return transport.Timing{Deadline: time.Duration(deadline), Lease: time.Duration(lease), Liveliness: int(liveliness)}
}
