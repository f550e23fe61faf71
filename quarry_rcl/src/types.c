// Finds a type's support by its name, as rosbag2 does.
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "internal.h"

// The library stays loaded, for the middleware keeps pointers into it.
static const void *load_support(const char *family, const char *kind, const char *name, const char *suffix,
                                quarry_error *error) {
  char package[128], folder[16], base[128], library[256], symbol[512];
  if (sscanf(name, "%127[^/]/%15[^/]/%127s", package, folder, base) != 3) {
    snprintf(error->text, sizeof error->text, "%s is no type's name", name);
    return NULL;
  }
  snprintf(library, sizeof library, "lib%s__%s.so", package, family);
  snprintf(symbol, sizeof symbol, "%s__get_%s_type_support_handle__%s__%s__%s%s", family, kind, package, folder, base, suffix);
  void *handle = dlopen(library, RTLD_LAZY);
  const void *(*get)(void) = handle == NULL ? NULL : (const void *(*)(void))dlsym(handle, symbol);
  if (get == NULL) {
    snprintf(error->text, sizeof error->text, "the package %s is %s: install or build it, and source it (%s)", package,
             handle == NULL ? "missing" : "too old", dlerror());
    return NULL;
  }
  return get();
}

bool load_message_type(const char *name, const char *suffix, message_type *type, quarry_error *error) {
  type->support = load_support("rosidl_typesupport_c", "message", name, suffix, error);
  if (type->support == NULL) return false;
  if (*suffix == '\0') return true;  // only a service's messages are ever held as C structs
  const rosidl_message_type_support_t *introspection =
      load_support("rosidl_typesupport_introspection_c", "message", name, suffix, error);
  type->members = introspection == NULL ? NULL : introspection->data;
  return type->members != NULL;
}

const rosidl_service_type_support_t *load_service_type(const char *name, quarry_error *error) {
  return load_support("rosidl_typesupport_c", "service", name, "", error);
}

void *new_message(const message_type *type, quarry_error *error) {
  void *message = calloc(1, type->members->size_of_);
  if (message == NULL) {
    snprintf(error->text, sizeof error->text, "out of memory");
    return NULL;
  }
  type->members->init_function(message, ROSIDL_RUNTIME_C_MSG_INIT_ALL);
  return message;
}

void free_message(const message_type *type, void *message) {
  type->members->fini_function(message);
  free(message);
}
