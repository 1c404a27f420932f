/**
 * The pult command. To add a command, extend Subcommand or ClientCommand and name it in Commands.
 */
@NullMarked
package io.pult.cli.internal;

import org.jspecify.annotations.NullMarked;
