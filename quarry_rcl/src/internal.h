#pragma once

#include <rcl/rcl.h>
#include <rosidl_typesupport_introspection_c/message_introspection.h>

#include "quarry_rcl.h"

struct quarry_node {
  rcl_context_t context;
  rcl_node_t node;
};

// Reports whether a call went well. If not, it moves rcl's text to the error, which may be NULL.
bool succeeded(rcl_ret_t result, quarry_error *error);

typedef struct {
  const rosidl_message_type_support_t *support;
  const rosidl_typesupport_introspection_c__MessageMembers *members;
} message_type;

bool load_message_type(const char *name, const char *suffix, message_type *type, quarry_error *error);
const rosidl_service_type_support_t *load_service_type(const char *name, quarry_error *error);
void *new_message(const message_type *type, quarry_error *error);
void free_message(const message_type *type, void *message);

quarry_port *open_port(quarry_node *node, const quarry_port_options *options, quarry_error *error);
void close_port(quarry_port *port);
bool send_on_port(quarry_port *port, const void *bytes, size_t size, quarry_tag *tag, quarry_error *error);
bool take_from_port(quarry_port *port, quarry_taken *taken, quarry_error *error);
size_t count_matched(quarry_port *port);
bool flush_port(quarry_port *publisher, int64_t nanoseconds);

char *list_nodes(quarry_node *node);
char *list_topics(quarry_node *node);
char *list_endpoints(quarry_node *node, const char *topic);
