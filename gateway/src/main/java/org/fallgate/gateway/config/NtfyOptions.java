package org.fallgate.gateway.config;

import org.jspecify.annotations.Nullable;

/**
 * What an ntfy channel may have besides its topic and token.
 *
 * @param replyUrl the topic that its buttons post to, and that the hub listens to
 * @param replyToken what the buttons log in with; every reader of the messages can see it
 */
public record NtfyOptions(
    HttpAccess access, @Nullable Secret replyUrl, @Nullable Secret replyToken) {
  public static final NtfyOptions NONE = new NtfyOptions(HttpAccess.NONE, null, null);
}
