package org.fallgate.rules;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Marks a {@code create variable boolean} statement as something that the hub still knows after a
 * restart. Each change is a write to the disk, so it suits what changes a few times a day.
 */
@Retention(RetentionPolicy.RUNTIME)
public @interface Persistent {}
