#include "blob.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

#include <dds/ddsi/ddsi_serdata.h>
#include <dds/ddsi/ddsi_sertype.h>

#if DDS_VERSION_MAJOR == 0 && DDS_VERSION_MINOR <= 10
#include <dds/ddsi/q_radmin.h>
typedef struct nn_rdata fragment;
#define FRAGMENT_BYTES(f) NN_RMSG_PAYLOADOFF((f)->rmsg, NN_RDATA_PAYLOAD_OFF(f))
#else
#include <dds/ddsi/ddsi_radmin.h>
typedef struct ddsi_rdata fragment;
#define FRAGMENT_BYTES(f) DDSI_RMSG_PAYLOADOFF((f)->rmsg, DDSI_RDATA_PAYLOAD_OFF(f))
#endif

enum { HEADER_SIZE = 4 };

typedef struct {
  struct ddsi_serdata base;
  uint32_t size;
  unsigned char bytes[];  // padded with zeros to a multiple of four, which Cyclone may read
} blob;

static blob *new_blob(const struct ddsi_sertype *type, enum ddsi_serdata_kind kind, size_t size) {
  blob *b = size < UINT32_MAX - 3 ? calloc(1, sizeof *b + size + 3) : NULL;
  if (b != NULL) {
    ddsi_serdata_init(&b->base, type, kind);
    b->base.hash = type->serdata_basehash;
    b->size = (uint32_t)size;
  }
  return b;
}

static struct ddsi_serdata *from_fragments(const struct ddsi_sertype *type, enum ddsi_serdata_kind kind,
                                           const fragment *f, size_t size) {
  blob *b = new_blob(type, kind, size);
  for (uint32_t filled = 0; b != NULL && f != NULL; f = f->nextfrag) {
    uint32_t end = f->maxp1 < b->size ? f->maxp1 : b->size;
    if (f->min <= filled && filled < end) {  // fragments may overlap
      memcpy(b->bytes + filled, FRAGMENT_BYTES(f) + (filled - f->min), end - filled);
      filled = end;
    }
  }
  return (struct ddsi_serdata *)b;
}

static struct ddsi_serdata *from_pieces(const struct ddsi_sertype *type, enum ddsi_serdata_kind kind,
                                        ddsrt_msg_iovlen_t count, const ddsrt_iovec_t *pieces, size_t size) {
  blob *b = new_blob(type, kind, size);
  size_t filled = 0;
  for (ddsrt_msg_iovlen_t i = 0; b != NULL && i < count; i++) {
    size_t n = pieces[i].iov_len < size - filled ? pieces[i].iov_len : size - filled;
    memcpy(b->bytes + filled, pieces[i].iov_base, n);
    filled += n;
  }
  return (struct ddsi_serdata *)b;
}

// ROS topics have no key, so every key is the same empty one.
static struct ddsi_serdata *empty_key(const struct ddsi_sertype *type) {
  return (struct ddsi_serdata *)new_blob(type, SDK_KEY, HEADER_SIZE);
}

static struct ddsi_serdata *from_keyhash(const struct ddsi_sertype *type, const struct ddsi_keyhash *hash) {
  return empty_key(type);
}

static struct ddsi_serdata *from_sample(const struct ddsi_sertype *type, enum ddsi_serdata_kind kind,
                                        const void *sample) {
  return kind == SDK_KEY ? empty_key(type) : NULL;
}

static struct ddsi_serdata *to_untyped(const struct ddsi_serdata *d) {
  struct ddsi_serdata *key = empty_key(d->type);
  if (key != NULL) key->type = NULL;
  return key;
}

static bool same_key(const struct ddsi_serdata *a, const struct ddsi_serdata *b) { return true; }

static void get_keyhash(const struct ddsi_serdata *d, struct ddsi_keyhash *hash, bool md5) {
  memset(hash, 0, sizeof *hash);
}

static uint32_t blob_size(const struct ddsi_serdata *d) { return ((const blob *)d)->size; }

static void copy_bytes(const struct ddsi_serdata *d, size_t offset, size_t size, void *to) {
  memcpy(to, ((const blob *)d)->bytes + offset, size);
}

static struct ddsi_serdata *lend_bytes(const struct ddsi_serdata *d, size_t offset, size_t size,
                                       ddsrt_iovec_t *loan) {
  loan->iov_base = ((blob *)d)->bytes + offset;
  loan->iov_len = size;
  return ddsi_serdata_ref(d);
}

static void return_bytes(struct ddsi_serdata *d, const ddsrt_iovec_t *loan) { ddsi_serdata_unref(d); }

static void free_blob(struct ddsi_serdata *d) { free(d); }

// Samples have no form in C, so Cyclone's calls for that form find nothing to do.
static bool to_sample(const struct ddsi_serdata *d, void *sample, void **buffer, void *limit) { return false; }

static bool key_to_sample(const struct ddsi_sertype *type, const struct ddsi_serdata *d, void *sample,
                          void **buffer, void *limit) {
  return true;
}

static size_t print_blob(const struct ddsi_sertype *type, const struct ddsi_serdata *d, char *text, size_t size) {
  text[0] = '\0';
  return 0;
}

static void zero_samples(const struct ddsi_sertype *type, void *samples, size_t count) {}

static void realloc_samples(void **samples, const struct ddsi_sertype *type, void *old, size_t old_count,
                            size_t count) {
  memset(samples, 0, count * sizeof *samples);
}

static void free_samples(const struct ddsi_sertype *type, void **samples, size_t count, dds_free_op_t op) {}

static void free_type(struct ddsi_sertype *type) {
  ddsi_sertype_fini(type);
  free(type);
}

// Cyclone has compared the names already, and there is nothing else.
static bool same_type(const struct ddsi_sertype *a, const struct ddsi_sertype *b) { return true; }

static uint32_t hash_type(const struct ddsi_sertype *type) { return 0; }

static const struct ddsi_serdata_ops blob_ops = {
    .eqkey = same_key,
    .get_size = blob_size,
    .from_ser = from_fragments,
    .from_ser_iov = from_pieces,
    .from_keyhash = from_keyhash,
    .from_sample = from_sample,
    .to_ser = copy_bytes,
    .to_ser_ref = lend_bytes,
    .to_ser_unref = return_bytes,
    .to_sample = to_sample,
    .to_untyped = to_untyped,
    .untyped_to_sample = key_to_sample,
    .free = free_blob,
    .print = print_blob,
    .get_keyhash = get_keyhash,
};

static const struct ddsi_sertype_ops type_ops = {
    .version = ddsi_sertype_v0,
    .free = free_type,
    .zero_samples = zero_samples,
    .realloc_samples = realloc_samples,
    .free_samples = free_samples,
    .equal = same_type,
    .hash = hash_type,
};

dds_entity_t quarry_create_topic(dds_entity_t participant, const char *name, const char *type_name,
                                 struct ddsi_sertype **type) {
  *type = calloc(1, sizeof **type);
  if (*type == NULL) return DDS_RETCODE_OUT_OF_RESOURCES;
  ddsi_sertype_init_flags(*type, type_name, &type_ops, &blob_ops, DDSI_SERTYPE_FLAG_TOPICKIND_NO_KEY);
  dds_entity_t topic = dds_create_topic_sertype(participant, name, type, NULL, NULL, NULL);
  if (topic < 0) free_type(*type);
  return topic;
}

static void wake(dds_entity_t reader, void *eventfd) { (void)eventfd_write((int)(intptr_t)eventfd, 1); }

dds_entity_t quarry_create_reader(dds_entity_t participant, dds_entity_t topic, const dds_qos_t *qos, int eventfd) {
  dds_listener_t *listener = dds_create_listener((void *)(intptr_t)eventfd);
  dds_lset_data_available(listener, wake);
  dds_entity_t reader = dds_create_reader(participant, topic, qos, listener);
  dds_delete_listener(listener);
  return reader;
}

dds_return_t quarry_write(dds_entity_t writer, const struct ddsi_sertype *type, const void *bytes, size_t size) {
  blob *b = new_blob(type, SDK_DATA, (size + 3) & ~(size_t)3);
  if (b == NULL) return DDS_RETCODE_OUT_OF_RESOURCES;
  memcpy(b->bytes, bytes, size);
  return dds_writecdr(writer, &b->base);
}

quarry_sample quarry_take(dds_entity_t reader) {
  struct ddsi_serdata *d;
  dds_sample_info_t info;
  while (dds_takecdr(reader, &d, 1, &info, DDS_ANY_STATE) == 1) {
    if (info.valid_data) return (quarry_sample){d, ((blob *)d)->bytes, ((blob *)d)->size, info.publication_handle};
    ddsi_serdata_unref(d);
  }
  return (quarry_sample){0};
}

void quarry_release(struct ddsi_serdata *held) { ddsi_serdata_unref(held); }

static void complain(void *unused, const dds_log_data_t *entry) {
  static _Atomic int64_t told;
  int64_t period = dds_time() / DDS_SECS(30);
  if (strstr(entry->message, "conn_write") != NULL && atomic_exchange(&told, period) == period) return;
  if (strstr(entry->message, ":301c3 #") != NULL) return;  // a reply that quarry_ignore_type_replies dropped
  fprintf(stderr, "Cyclone DDS: %.*s\n", (int)entry->size, entry->message);
}

void quarry_limit_complaints(void) { dds_set_log_sink(complain, NULL); }
