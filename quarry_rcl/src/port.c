// Publishers, subscriptions, servers and clients. Topics carry CDR as it is.
// rcl has no such calls for services, whose messages go through their C structs.
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

#include <rcl/graph.h>
#include <rmw/rmw.h>

#include "internal.h"

struct quarry_port {
  quarry_role role;
  rcl_node_t *node;
  union {
    rcl_publisher_t publisher;
    rcl_subscription_t subscription;
    rcl_service_t server;
    rcl_client_t client;
  };
  message_type sent, taken;
  rcl_serialized_message_t buffer;  // of what was last taken
};

static void wake(const void *eventfd, size_t events) { (void)eventfd_write((int)(intptr_t)eventfd, 1); }

static rcl_ret_t wake_on_arrival(quarry_port *port, rcl_event_callback_t callback, int eventfd) {
  const void *data = (const void *)(intptr_t)eventfd;
  switch (port->role) {
    case QUARRY_SUBSCRIPTION:
      return rcl_subscription_set_on_new_message_callback(&port->subscription, callback, data);
    case QUARRY_SERVER:
      return rcl_service_set_on_new_request_callback(&port->server, callback, data);
    case QUARRY_CLIENT:
      return rcl_client_set_on_new_response_callback(&port->client, callback, data);
    default:
      return RCL_RET_OK;
  }
}

static bool open_topic(quarry_port *port, const quarry_port_options *o, quarry_error *error) {
  if (!load_message_type(o->type, "", &port->sent, error)) return false;
  rmw_qos_profile_t qos = rmw_qos_profile_default;
  qos.depth = o->depth;
  if (o->best_effort) qos.reliability = RMW_QOS_POLICY_RELIABILITY_BEST_EFFORT;
  if (o->transient_local) qos.durability = RMW_QOS_POLICY_DURABILITY_TRANSIENT_LOCAL;
  if (o->role == QUARRY_PUBLISHER) {
    rcl_publisher_options_t options = rcl_publisher_get_default_options();
    options.qos = qos;
    return succeeded(rcl_publisher_init(&port->publisher, port->node, port->sent.support, o->name, &options), error);
  }
  rcl_subscription_options_t options = rcl_subscription_get_default_options();
  options.qos = qos;
  return succeeded(rcl_subscription_init(&port->subscription, port->node, port->sent.support, o->name, &options), error);
}

static bool open_service(quarry_port *port, const quarry_port_options *o, quarry_error *error) {
  bool serves = o->role == QUARRY_SERVER;
  const rosidl_service_type_support_t *support = load_service_type(o->type, error);
  if (support == NULL || !load_message_type(o->type, "_Request", serves ? &port->taken : &port->sent, error) ||
      !load_message_type(o->type, "_Response", serves ? &port->sent : &port->taken, error)) {
    return false;
  }
  if (serves) {
    rcl_service_options_t options = rcl_service_get_default_options();
    options.qos.depth = o->depth;
    return succeeded(rcl_service_init(&port->server, port->node, support, o->name, &options), error);
  }
  rcl_client_options_t options = rcl_client_get_default_options();
  options.qos.depth = o->depth;
  return succeeded(rcl_client_init(&port->client, port->node, support, o->name, &options), error);
}

quarry_port *open_port(quarry_node *node, const quarry_port_options *options, quarry_error *error) {
  quarry_port *port = calloc(1, sizeof *port);  // zeros are how rcl's handles begin
  if (port == NULL) return NULL;
  port->role = options->role;
  port->node = &node->node;
  port->buffer.allocator = rcl_get_default_allocator();
  bool is_topic = port->role == QUARRY_PUBLISHER || port->role == QUARRY_SUBSCRIPTION;
  if (!(is_topic ? open_topic : open_service)(port, options, error)) {
    free(port);
    return NULL;
  }
  if (succeeded(wake_on_arrival(port, wake, options->eventfd), error)) return port;
  close_port(port);
  return NULL;
}

void close_port(quarry_port *port) {
  succeeded(wake_on_arrival(port, NULL, 0), NULL);
  switch (port->role) {
    case QUARRY_PUBLISHER:
      succeeded(rcl_publisher_fini(&port->publisher, port->node), NULL);
      break;
    case QUARRY_SUBSCRIPTION:
      succeeded(rcl_subscription_fini(&port->subscription, port->node), NULL);
      break;
    case QUARRY_SERVER:
      succeeded(rcl_service_fini(&port->server, port->node), NULL);
      break;
    case QUARRY_CLIENT:
      succeeded(rcl_client_fini(&port->client, port->node), NULL);
      break;
  }
  succeeded(rmw_serialized_message_fini(&port->buffer), NULL);
  free(port);
}

bool send_on_port(quarry_port *port, const void *bytes, size_t size, quarry_tag *tag, quarry_error *error) {
  rcl_serialized_message_t cdr = {(uint8_t *)bytes, size, size, port->buffer.allocator};
  if (port->role == QUARRY_PUBLISHER) return succeeded(rcl_publish_serialized_message(&port->publisher, &cdr, NULL), error);
  void *message = new_message(&port->sent, error);
  if (message == NULL) return false;
  rmw_request_id_t request = {.sequence_number = tag->sequence};
  _Static_assert(sizeof request.writer_guid <= sizeof tag->sender, "a tag must hold a request's writer");
  memcpy(request.writer_guid, tag->sender, sizeof request.writer_guid);
  bool sent = succeeded(rmw_deserialize(&cdr, port->sent.support, message), error) &&
              succeeded(port->role == QUARRY_SERVER ? rcl_send_response(&port->server, &request, message)
                                                    : rcl_send_request(&port->client, message, &tag->sequence), error);
  free_message(&port->sent, message);
  return sent;
}

static rcl_ret_t take_message(quarry_port *port, quarry_tag *tag) {
  rmw_message_info_t info = rmw_get_zero_initialized_message_info();
  _Static_assert(sizeof info.publisher_gid.data <= sizeof tag->sender, "a tag must hold a publisher's id");
  rcl_ret_t result = rcl_take_serialized_message(&port->subscription, &port->buffer, &info, NULL);
  memcpy(tag->sender, info.publisher_gid.data, sizeof info.publisher_gid.data);
  return result;
}

static rcl_ret_t take_call(quarry_port *port, void *message, quarry_tag *tag) {
  rmw_request_id_t request = {0};
  rcl_ret_t result = port->role == QUARRY_SERVER ? rcl_take_request(&port->server, &request, message)
                                                 : rcl_take_response(&port->client, &request, message);
  memcpy(tag->sender, request.writer_guid, sizeof request.writer_guid);
  tag->sequence = request.sequence_number;
  return result == RCL_RET_OK ? rmw_serialize(message, port->taken.support, &port->buffer) : result;
}

bool take_from_port(quarry_port *port, quarry_taken *taken, quarry_error *error) {
  *taken = (quarry_taken){0};
  rcl_ret_t result;
  if (port->role == QUARRY_SUBSCRIPTION) {
    result = take_message(port, &taken->tag);
  } else {
    void *message = new_message(&port->taken, error);
    if (message == NULL) return false;
    result = take_call(port, message, &taken->tag);
    free_message(&port->taken, message);
  }
  if (result == RCL_RET_SUBSCRIPTION_TAKE_FAILED || result == RCL_RET_SERVICE_TAKE_FAILED || result == RCL_RET_CLIENT_TAKE_FAILED) {
    return true;  // nothing was there
  }
  if (!succeeded(result, error)) return false;
  taken->bytes = port->buffer.buffer;
  taken->size = port->buffer.buffer_length;
  return true;
}

size_t count_matched(quarry_port *port) {
  size_t count = 0;
  bool available = false;
  switch (port->role) {
    case QUARRY_PUBLISHER:
      return succeeded(rcl_publisher_get_subscription_count(&port->publisher, &count), NULL) ? count : 0;
    case QUARRY_SUBSCRIPTION:
      return succeeded(rcl_subscription_get_publisher_count(&port->subscription, &count), NULL) ? count : 0;
    case QUARRY_CLIENT:
      return succeeded(rcl_service_server_is_available(port->node, &port->client, &available), NULL) && available;
    default:
      return 0;
  }
}

bool flush_port(quarry_port *publisher, int64_t nanoseconds) {
  return succeeded(rcl_publisher_wait_for_all_acked(&publisher->publisher, nanoseconds), NULL);
}
