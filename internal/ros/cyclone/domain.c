// Changes to a domain that Cyclone's configuration cannot make.
#include <string.h>

#include <dds/ddsi/ddsi_domaingv.h>
#include <dds/ddsi/ddsi_serdata.h>
#include <dds/ddsi/ddsi_sertype.h>

#include "blob.h"

enum { IPV4_OFFSET = 12, IPV4_SIZE = 4 };

static struct ddsi_domaingv *domain_of(dds_entity_t participant) {
  struct ddsi_sertype *type;
  dds_entity_t topic = quarry_create_topic(participant, "quarry_domain", "quarry_domain", &type);
  if (topic < 0) return NULL;
  struct ddsi_domaingv *domain = ddsrt_atomic_ldvoidp(&type->gv);  // only a type leads there
  dds_delete(topic);
  return domain;
}

bool quarry_set_external_address(dds_entity_t participant, const uint8_t address[IPV4_SIZE]) {
  static const uint8_t loopback[IPV4_SIZE] = {127, 0, 0, 1}, mask[IPV4_SIZE] = {255, 0, 0, 0};
  struct ddsi_domaingv *domain = domain_of(participant);
  // This also fails if the library is not the one that the headers describe.
  if (domain == NULL || domain->n_interfaces != 1 || memcmp(domain->interfaces[0].loc.address + IPV4_OFFSET, loopback, IPV4_SIZE) != 0) return false;
  memcpy(domain->interfaces[0].extloc.address + IPV4_OFFSET, address, IPV4_SIZE);
  // With lo's mask, the machine's other addresses in that network lead to 127/8 too.
  memcpy(domain->extmask.address + IPV4_OFFSET, mask, IPV4_SIZE);
  domain->extmask.kind = domain->interfaces[0].loc.kind;
  return true;
}

#if DDS_VERSION_MAJOR == 0 && defined(DDS_HAS_TYPE_DISCOVERY)
static struct ddsi_serdata *read_nothing(const struct ddsi_sertype *type, enum ddsi_serdata_kind kind,
                                         const struct nn_rdata *fragments, size_t size) {
  return NULL;
}

void quarry_ignore_type_replies(dds_entity_t participant) {
  static struct ddsi_serdata_ops deaf;
  struct ddsi_domaingv *domain = domain_of(participant);
  if (domain == NULL) return;
  if (deaf.from_ser == NULL) {
    deaf = *domain->tl_svc_reply_type->serdata_ops;
    deaf.from_ser = read_nothing;
  }
  __atomic_store_n(&domain->tl_svc_reply_type->serdata_ops, &deaf, __ATOMIC_RELEASE);
}
#else
void quarry_ignore_type_replies(dds_entity_t participant) {}
#endif
