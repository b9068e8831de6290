package org.fallgate.gateway.net;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;

/**
 * What a receiver said when it refused a request, fit to be shown and passed on. A receiver may
 * repeat what it was sent, and any of that may be a secret, so every value of the request is hidden.
 */
public final class ReceiverWords {
/** How much of an answer is worth reading. */
public static final int MAX_BYTES = 8192;

private static final int MAX_LENGTH = 160;
private static final String HIDDEN = "…";

/** Where Pushover, ntfy, Twilio, Telegram and RFC 9457 put the reason. */
private static final List<String> REASON_FIELDS = List.of("errors", "error", "message", "description", "detail");

private static final int SHORTEST_SECRET = 4;

/** Shorter values of a body are ordinary words, such as "fall" and "high". */
private static final int SHORTEST_IN_BODY = 8;

private static final Pattern LIKE_A_KEY = Pattern.compile("(?=[\\w%+/=-]*\\d)[\\w%+/=-]{20,}");

private ReceiverWords() {}

/** Empty if the answer says nothing. It may have been cut off at {@link #MAX_BYTES}. */
public static String of(String answer, WebRequest request) {
String text = Json.tryRead(answer, JsonNode.class).flatMap(ReceiverWords::reason).orElse(answer);
for (String secret : secrets(request)) {
text = text.replace(secret, HIDDEN).replace(URLEncoder.encode(secret, StandardCharsets.UTF_8), HIDDEN);
}
String plain = LIKE_A_KEY.matcher(text.replaceAll("<[^<>]*>", " ")).replaceAll(HIDDEN).replaceAll("[\\s\\p{C}]+", " ").strip();
return plain.codePointCount(0, plain.length()) <= MAX_LENGTH ? plain : plain.substring(0, plain.offsetByCodePoints(0, MAX_LENGTH)) + HIDDEN;
}

private static Optional<String> reason(JsonNode json) {
return REASON_FIELDS.stream().map(field -> texts(json.path(field)).collect(Collectors.joining("; "))).filter(text -> !text.isEmpty()).findFirst();
}

private static Stream<String> texts(JsonNode json) {
return json.isValueNode() ? Stream.of(json.asText("")) : json.valueStream().flatMap(ReceiverWords::texts);
}

/** Longest first, so that hiding a part leaves no rest of the whole. */
private static List<String> secrets(WebRequest request) {
Stream<String> address = Stream.concat(Stream.of(request.url.host()), parts(request.url.target(), "[/?&=]"));
Stream<String> headers = request.headers.entries().stream()
.filter(it -> !it.getKey().matches("(?i)Content-Type|User-Agent")).flatMap(it -> ofHeader(it.getValue()));
String body = Objects.requireNonNullElse(request.body, "");
Stream<String> values = Json.tryRead(body, JsonNode.class).map(ReceiverWords::texts).orElseGet(() -> parts(body, "(^|&)[^=&]*="));
return Stream.of(address, headers, values.filter(it -> it.length() >= SHORTEST_IN_BODY))
.flatMap(Function.identity()).filter(it -> it.length() >= SHORTEST_SECRET)
.sorted(Comparator.comparingInt(String::length).reversed()).toList();
}

private static Stream<String> parts(String encoded, String separator) {
return Stream.of(encoded.split(separator)).flatMap(it -> it.matches("(?s).*%(?!\\p{XDigit}{2}).*") ? Stream.of(it) : Stream.of(it, URLDecoder.decode(it, StandardCharsets.UTF_8)));
}

private static Stream<String> ofHeader(String value) {
String login = value.replaceFirst("^(Basic|Bearer) ", "");
if (!value.matches("Basic ([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?")) {
return Stream.of(login);
}
String pair = new String(Base64.getDecoder().decode(login), StandardCharsets.UTF_8);
return Stream.concat(Stream.of(login), Stream.of(pair.split(":", 2)));
}
}
