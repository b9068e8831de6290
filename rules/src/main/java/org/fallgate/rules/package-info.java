/**
 * The API of the rule engine: compile files into a {@link org.fallgate.rules.RuleSet}, and start a
 * {@link org.fallgate.rules.RuleSession} for each wearer. These two wire the subpackages together;
 * no subpackage uses this one.
 *
 * <p>Any thread may use a rule set. One thread at a time drives a session, and its callbacks run on
 * that thread.
 */
package org.fallgate.rules;
