#include <string.h>

#include <dds/ddsi/ddsi_domaingv.h>
#include <dds/ddsi/ddsi_sertype.h>

#include "blob.h"

enum { IPV4_OFFSET = 12, IPV4_SIZE = 4 };

bool quarry_set_external_address(dds_entity_t participant, const uint8_t address[IPV4_SIZE]) {
  static const uint8_t loopback[IPV4_SIZE] = {127, 0, 0, 1}, mask[IPV4_SIZE] = {255, 0, 0, 0};
  struct ddsi_sertype *type;
  dds_entity_t topic = quarry_create_topic(participant, "quarry_lifeline", "quarry_lifeline", &type);
  if (topic < 0) return false;
  struct ddsi_domaingv *domain = ddsrt_atomic_ldvoidp(&type->gv);  // only a type leads there
  dds_delete(topic);
  // This also fails if the library is not the one that the headers describe.
  if (domain->n_interfaces != 1 || memcmp(domain->interfaces[0].loc.address + IPV4_OFFSET, loopback, IPV4_SIZE) != 0) return false;
  memcpy(domain->interfaces[0].extloc.address + IPV4_OFFSET, address, IPV4_SIZE);
  // With lo's mask, the machine's other addresses in that network lead to 127/8 too.
  memcpy(domain->extmask.address + IPV4_OFFSET, mask, IPV4_SIZE);
  domain->extmask.kind = domain->interfaces[0].loc.kind;
  return true;
}
