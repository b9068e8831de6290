package org.fallgate.gateway.web;

/** Whose token a request carries. The admin may do whatever the others may. */
enum TokenRole {
  ADMIN,
  CARER,
  SENSOR,
  RELAY
}
