#include <inttypes.h>
#include <stdio.h>

#include <rcl/graph.h>

#include "internal.h"

typedef struct {
  char *text;
  size_t size;
  FILE *file;
} table;

static bool open_table(table *t) { return (t->file = open_memstream(&t->text, &t->size)) != NULL; }

static char *close_table(table *t) {
  fclose(t->file);
  return t->text;
}

char *list_nodes(quarry_node *node) {
  table t;
  if (!open_table(&t)) return NULL;
  rcutils_string_array_t names = rcutils_get_zero_initialized_string_array(), namespaces = names;
  if (succeeded(rcl_get_node_names(&node->node, rcl_get_default_allocator(), &names, &namespaces), NULL)) {
    for (size_t i = 0; i < names.size; i++) fprintf(t.file, "%s\t%s\n", namespaces.data[i], names.data[i]);
  }
  succeeded(rcutils_string_array_fini(&names), NULL);
  succeeded(rcutils_string_array_fini(&namespaces), NULL);
  return close_table(&t);
}

char *list_topics(quarry_node *node) {
  table t;
  if (!open_table(&t)) return NULL;
  rcl_allocator_t allocator = rcl_get_default_allocator();
  rcl_names_and_types_t topics = rcl_get_zero_initialized_names_and_types();
  if (succeeded(rcl_get_topic_names_and_types(&node->node, &allocator, false, &topics), NULL)) {
    for (size_t i = 0; i < topics.names.size; i++) fprintf(t.file, "%s\n", topics.names.data[i]);
    succeeded(rcl_names_and_types_fini(&topics), NULL);
  }
  return close_table(&t);
}

static void print_hex(FILE *file, const uint8_t *bytes, size_t size) {
  for (size_t i = 0; i < size; i++) fprintf(file, "%02x", bytes[i]);
}

static void print_endpoint(FILE *file, const rcl_topic_endpoint_info_t *e) {
  fprintf(file, "%d\t%s\t%s\t%s\t", e->endpoint_type == RMW_ENDPOINT_PUBLISHER, e->node_namespace, e->node_name, e->topic_type);
#ifdef ROSIDL_TYPE_HASH_SIZE  // after Humble
  if (e->topic_type_hash.version != ROSIDL_TYPE_HASH_VERSION_UNSET) {
    fprintf(file, "RIHS%02d_", e->topic_type_hash.version);
    print_hex(file, e->topic_type_hash.value, sizeof e->topic_type_hash.value);
  }
#endif
  fputc('\t', file);
  print_hex(file, e->endpoint_gid, sizeof e->endpoint_gid);
  const rmw_qos_profile_t *qos = &e->qos_profile;
  fprintf(file, "\t%d\t%d\t%" PRId64 "\t%" PRId64 "\t%d\n", qos->reliability == RMW_QOS_POLICY_RELIABILITY_BEST_EFFORT,
          qos->durability == RMW_QOS_POLICY_DURABILITY_TRANSIENT_LOCAL, rmw_time_total_nsec(qos->deadline),
          rmw_time_total_nsec(qos->liveliness_lease_duration), qos->liveliness == RMW_QOS_POLICY_LIVELINESS_MANUAL_BY_TOPIC);
}

char *list_endpoints(quarry_node *node, const char *topic) {
  table t;
  if (!open_table(&t)) return NULL;
  rcl_allocator_t allocator = rcl_get_default_allocator();
  for (int publishers = 0; publishers < 2; publishers++) {
    rcl_topic_endpoint_info_array_t found = rcl_get_zero_initialized_topic_endpoint_info_array();
    if (succeeded((publishers ? rcl_get_publishers_info_by_topic : rcl_get_subscriptions_info_by_topic)(
                      &node->node, &allocator, topic, false, &found), NULL)) {
      for (size_t i = 0; i < found.size; i++) print_endpoint(t.file, &found.info_array[i]);
      succeeded(rcl_topic_endpoint_info_array_fini(&found, &allocator), NULL);
    }
  }
  return close_table(&t);
}
