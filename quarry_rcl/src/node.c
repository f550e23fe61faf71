#include <stdio.h>
#include <stdlib.h>

#include <rcl/error_handling.h>
#include <rmw/rmw.h>

#include "internal.h"

bool succeeded(rcl_ret_t result, quarry_error *error) {
  if (result == RCL_RET_OK) return true;
  if (error != NULL) snprintf(error->text, sizeof error->text, "%s", rcl_get_error_string().str);
  rcl_reset_error();
  return false;
}

static void close_node(quarry_node *node) {
  succeeded(rcl_node_fini(&node->node), NULL);
  if (rcl_context_is_valid(&node->context)) succeeded(rcl_shutdown(&node->context), NULL);
  succeeded(rcl_context_fini(&node->context), NULL);  // or the middleware leaves its shared memory behind
  free(node);
}

// The program does its own remapping, parameters and logging, so rcl gets no argument but the enclave.
static quarry_node *open_node(const char *namespace_, const char *name, const char *enclave, quarry_error *error) {
  quarry_node *node = malloc(sizeof *node);
  if (node == NULL) return NULL;
  *node = (quarry_node){rcl_get_zero_initialized_context(), rcl_get_zero_initialized_node()};
  const char *arguments[] = {"quarry", "--ros-args", "--enclave", enclave};
  rcl_init_options_t init = rcl_get_zero_initialized_init_options();
  rcl_node_options_t options = rcl_node_get_default_options();
  options.enable_rosout = false;
  bool opened = succeeded(rcl_init_options_init(&init, rcl_get_default_allocator()), error) &&
                succeeded(rcl_init(sizeof arguments / sizeof *arguments, arguments, &init, &node->context), error) &&
                succeeded(rcl_node_init(&node->node, name, namespace_, &node->context, &options), error);
  succeeded(rcl_init_options_fini(&init), NULL);
  if (opened) return node;
  close_node(node);
  return NULL;
}

__attribute__((used, section(QUARRY_STAMP_SECTION))) static const char stamp[] =
    QUARRY_INTERFACE "," BUILT_DISTRO "," BUILT_RCL;

__attribute__((visibility("default"))) const quarry_functions quarry_rcl = {
    .middleware = rmw_get_implementation_identifier,
    .open_node = open_node,
    .close_node = close_node,
    .open_port = open_port,
    .close_port = close_port,
    .send = send_on_port,
    .take = take_from_port,
    .matched = count_matched,
    .flush = flush_port,
    .nodes = list_nodes,
    .topics = list_topics,
    .endpoints = list_endpoints,
};
