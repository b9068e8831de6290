/**
 * The only package that uses Esper's internal classes, reflects into Esper or rewrites its
 * generated code. Review it on every Esper upgrade. Each use does what the public API cannot:
 *
 * <ul>
 *   <li>{@code SharedClasses} and {@code StateSlots} let wearers share one copy of the compiled
 *       rules, at 0.4 MB a wearer against 3.9 MB. {@code WearerIsolationTest} checks that they stay
 *       apart.
 *   <li>{@code ExceptionGuard} and {@code ExceptionRouter} confine an exception to its rule. Esper
 *       drops an event for all statements when one filter throws, so a faulty site rule would hide
 *       falls. {@code ContainmentTest} checks this.
 *   <li>{@code InsertInterceptor} lets a session stop a rule that feeds itself, which would
 *       otherwise never return, and hold alerts back during a reload. {@code ContainmentTest} and
 *       {@code TakeOverTest} check this.
 *   <li>{@code ThreadLocalPinning} lets a closed runtime be collected, and makes variable reads
 *       independent of the thread. {@code WearerIsolationTest} checks the outcome of both.
 * </ul>
 *
 * <p>Any thread may use {@code SharedClasses}. The rest belongs to the one thread that has entered
 * the runtime.
 */
package org.fallgate.rules.esper;
