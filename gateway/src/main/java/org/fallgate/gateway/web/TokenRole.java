package org.fallgate.gateway.web;

import java.util.Locale;

/** Whose token a request carries. The admin may do whatever the others may. */
enum TokenRole {
  ADMIN,
  CARER,
  SENSOR;

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
