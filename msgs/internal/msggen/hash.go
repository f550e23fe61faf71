package main

import (
	"crypto/sha256"
	"fmt"
	"strings"
)

// Numbers from type_description_interfaces/FieldType.
const (
	nestedTypeID        = 1
	boundedStringTypeID = 21
	typeIDsPerShape     = 48
)

// hash returns the RIHS01 hash of REP 2011: SHA-256 of the type's description
// in JSON, spaced exactly as here. Constants and defaults are no part of it.
func (c catalogue) hash(m *message) string {
	var referenced []string
	for _, other := range c.referenced(m).sorted() {
		referenced = append(referenced, describe(other))
	}
	text := fmt.Sprintf(`{"type_description": %s, "referenced_type_descriptions": [%s]}`,
		describe(m), strings.Join(referenced, ", "))
	return fmt.Sprintf("RIHS01_%x", sha256.Sum256([]byte(text)))
}

func describe(m *message) string {
	var fields []string
	for _, f := range m.fields {
		id, nestedName := primitives[f.base].typeID, ""
		switch {
		case f.nested():
			id, nestedName = nestedTypeID, f.base
		case f.stringLimit > 0:
			id = boundedStringTypeID
		}
		fields = append(fields, fmt.Sprintf(
			`{"name": %q, "type": {"type_id": %d, "capacity": %d, "string_capacity": %d, "nested_type_name": %q}}`,
			f.name, id+typeIDsPerShape*int(f.shape), f.capacity, f.stringLimit, nestedName))
	}
	return fmt.Sprintf(`{"type_name": %q, "fields": [%s]}`, m.fullName(), strings.Join(fields, ", "))
}
