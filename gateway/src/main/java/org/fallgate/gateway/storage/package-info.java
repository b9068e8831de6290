/**
 * All SQL: the database and its migrations, commits, retention and salvage. The database belongs to
 * the storage thread, and the classes in front of it to the incident thread.
 */
package org.fallgate.gateway.storage;
