/** What every command uses: the standard streams, exit statuses, errors, tables and JSON. */
@NullMarked
package dev.norkit.cli.internal.common;

import org.jspecify.annotations.NullMarked;
