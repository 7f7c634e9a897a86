/** What differs between hosts: where native code may run, and how text crosses to the system. */
@NullMarked
package dev.preheat.studies.internal.host;

import org.jspecify.annotations.NullMarked;
