/** The names of a format 1 filesystem, frozen. They are all read into memory at mount. */
@NullMarked
package dev.norkit.fs.internal.v1;

import org.jspecify.annotations.NullMarked;
