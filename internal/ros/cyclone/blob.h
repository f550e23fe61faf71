// The part of the Cyclone DDS binding that Go cannot express: a topic type
// whose samples are opaque bytes, callbacks, and Cyclone's inner state.
#include <stdint.h>

#include <dds/dds.h>
#include <dds/version.h>

// Creates a keyless topic whose samples are already serialised. The type lives
// as long as the topic.
dds_entity_t quarry_create_topic(dds_entity_t participant, const char *name, const char *type_name,
                                 struct ddsi_sertype **type);

// Creates a reader that adds one to the eventfd whenever data arrives.
dds_entity_t quarry_create_reader(dds_entity_t participant, dds_entity_t topic, const dds_qos_t *qos, int eventfd);

// Writes a copy of the bytes, header included.
dds_return_t quarry_write(dds_entity_t writer, const struct ddsi_sertype *type, const void *bytes, size_t size);

typedef struct {
  struct ddsi_serdata *held;  // NULL if there was no sample; else pass it to quarry_release
  const void *bytes;
  uint32_t size;
  uint64_t sender;
} quarry_sample;

// Takes the oldest sample that has data.
quarry_sample quarry_take(dds_entity_t reader);
void quarry_release(struct ddsi_serdata *held);

// Has Cyclone tell of failed sends only now and then. With no network each one
// fails, and a full pipe of such lines would block whoever writes the next.
void quarry_limit_complaints(void);

// Does what ExternalNetworkAddress and ExternalNetworkMask do, for a participant
// on 127.0.0.1 alone, where Cyclone's configuration refuses them.
bool quarry_set_external_address(dds_entity_t participant, const uint8_t address[4]);

// Has the participant's domain acknowledge and drop the descriptions of types that
// peers send each other. No node needs them, and Cyclone 0.10 crashes on one with a
// uint8, as Kilted's Fast DDS sends. Calls must not overlap.
void quarry_ignore_type_replies(dds_entity_t participant);
