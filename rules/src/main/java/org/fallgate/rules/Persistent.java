package org.fallgate.rules;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Marks a boolean or a number as something that the hub still knows after a restart. Each change of
 * a boolean is a write to the disk, and numbers are written every few minutes at most.
 */
@Retention(RetentionPolicy.RUNTIME)
public @interface Persistent {}
