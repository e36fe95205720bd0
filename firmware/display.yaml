# Etek LED drivers: lets Home Assistant reach one three-wire display driver and its keys.
# Set the three pins under your own "substitutions:". docs/protocol.md describes the bytes.
# Do not change the actions: their names promise Home Assistant how they behave.

esphome:
  min_version: 2026.10.0

substitutions:
  etek_stb_pin: GPIO25
  etek_clk_pin: GPIO26
  etek_dio_pin: GPIO27

# These only declare the pins. STB and CLK start high.
output:
  - platform: gpio
    id: etek_stb_output
    inverted: true
    pin: {id: etek_stb, number: "${etek_stb_pin}"}
  - platform: gpio
    id: etek_clk_output
    inverted: true
    pin: {id: etek_clk, number: "${etek_clk_pin}"}
  - platform: gpio
    id: etek_dio_output
    pin: {id: etek_dio, number: "${etek_dio_pin}", mode: {input: true, pullup: true}}

globals:
  - {id: etek_received, type: uint64_t}  # What the last exchange read, first byte lowest.
  - {id: etek_key_bytes, type: uint8_t}  # 0 while the keys are not sampled.
  - {id: etek_key_mask, type: uint8_t}
  - {id: etek_key_call, type: uint32_t}  # The one call that may wait for samples.
  - {id: etek_key_asked_ms, type: uint32_t}
  - {id: etek_key_sampled_ms, type: uint32_t}
  - {id: etek_key_logged, type: uint32_t}  # How many samples were logged. The last 64 are kept.
  - {id: etek_key_times, type: "uint32_t[64]"}
  - {id: etek_key_values, type: "uint64_t[64]"}

script:
  # One command, lowest bit first. DIO is only ever pulled low, so it cannot fight the chip.
  - id: etek_exchange
    parameters: {command: string, count: int}
    then:
      - lambda: |-
          constexpr uint32_t HALF_BIT_US = 4;  // Long enough for a pull-up to raise DIO.
          bool released = false;
          auto put = [&](bool high) {
            if (high == released) return;
            released = high;
            if (high) return id(etek_dio).pin_mode(gpio::FLAG_INPUT | gpio::FLAG_PULLUP);
            id(etek_dio).pin_mode(gpio::FLAG_OUTPUT);
            id(etek_dio).digital_write(false);
          };
          auto pulse = [&](bool high) {
            id(etek_clk).digital_write(false);
            put(high);
            delayMicroseconds(HALF_BIT_US);
            id(etek_clk).digital_write(true);
            delayMicroseconds(HALF_BIT_US);
          };
          put(true);  // An RP2040 starts with it pulled low.
          id(etek_stb).digital_write(false);
          delayMicroseconds(HALF_BIT_US);
          for (uint8_t byte : command)
            for (int bit = 0; bit < 8; bit++) pulse(byte >> bit & 1);
          put(true);
          delayMicroseconds(HALF_BIT_US);
          id(etek_received) = 0;
          for (int bit = 0; bit < 8 * count && bit < 64; bit++) {
            pulse(true);
            id(etek_received) |= uint64_t(id(etek_dio).digital_read()) << bit;
          }
          id(etek_stb).digital_write(true);
          delayMicroseconds(HALF_BIT_US);

  # Both of the display's actions.
  - id: etek_display_call
    parameters: {request: StringRef, timed: bool, answer: "std::string*"}
    then:
      - lambda: |-
          enum Kind { CLAIM = 0, TRANSFER = 2, FALLBACK = 6 };
          constexpr size_t HEAD = 8, MOST_A_CALL = 128, MOST_A_MESSAGE = 64, MOST_READ = 8;
          constexpr uint32_t LONGEST_SPAN_MS = 600000;
          static uint32_t last_ticket, span_ms;
          static bool claimed;
          static uint8_t fallback_size, fallback[64];

          uint8_t bytes[MOST_A_CALL];
          const size_t size = request.size() / 2;
          auto number_at = [&](size_t at) {
            return encode_uint32(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
          };
          // Where the messages of a transfer begin. A fallback's span comes before them.
          auto messages_of = [&](size_t at) { return at + HEAD + (bytes[at] == FALLBACK ? 4 : 0); };
          // Where a transfer ends, or 0 if its messages are bad.
          auto end_of = [&](size_t at) -> size_t {
            size_t end = messages_of(at);
            for (int left = bytes[at + 7]; left; left--) {
              if (end >= size || !bytes[end] || bytes[end] > MOST_A_MESSAGE) return 0;
              end += 1 + bytes[end];
            }
            return end <= size ? end : 0;
          };
          // Sends messages, each with its length in front, and reads after the last.
          static constexpr auto send = [](const uint8_t *messages, size_t length, int count) {
            for (size_t at = 0, end; at < length; at = end) {
              end = at + 1 + messages[at];
              const std::string command((const char *) messages + at + 1, messages[at]);
              id(etek_exchange).execute(command, end == length ? count : 0);
            }
          };

          // All of the request is checked before any of it reaches the chip.
          auto check = [&]() -> const char * {
            if (!size || size > sizeof bytes || request.size() % 2 ||
                parse_hex(request.c_str(), 2 * size, bytes, size) != 2 * size)
              return "!request";
            for (size_t at = 0, total = size; at < size; at = end_of(at)) {
              if (size - at < HEAD) return "!request";
              if (bytes[at + 1]) return "!address";
              const uint8_t kind = bytes[at], count = bytes[at + 6], messages = bytes[at + 7];
              total += count;
              if (!end_of(at) || count > (kind == TRANSFER ? MOST_READ : 0) || total > MOST_A_CALL)
                return "!request";
              if (timed && kind == FALLBACK) {
                const uint32_t span = number_at(at + HEAD);
                if (!span || span > LONGEST_SPAN_MS || end_of(at) - messages_of(at) > sizeof fallback)
                  return "!request";
              } else if (kind != (messages ? TRANSFER : CLAIM)) {
                return "!request";
              }
            }
            return nullptr;
          };
          if (const char *refusal = check()) {
            *answer = refusal;
            return;
          }

          const uint32_t began = micros();
          bool accepted = false;
          char text[12];
          for (size_t at = 0; at < size; at = end_of(at)) {
            const uint8_t kind = bytes[at], count = bytes[at + 6], *messages = bytes + messages_of(at);
            const size_t length = end_of(at) - messages_of(at);
            const uint32_t ticket = number_at(at + 2);
            // A transfer runs only if the one before it did.
            const bool runs = kind == CLAIM || (claimed && ticket == last_ticket + 1);
            *answer += runs ? ";0:" : ";8:";
            if (!runs) continue;
            last_ticket = ticket;
            claimed = accepted = true;
            if (kind == CLAIM && !timed) fallback_size = 0;
            if (kind == TRANSFER) send(messages, length, count);
            if (kind == FALLBACK) {
              span_ms = number_at(at + HEAD);
              fallback_size = length;
              memcpy(fallback, messages, length);
            }
            for (int byte = 0; byte < count; byte++) {
              snprintf(text, sizeof text, "%02x", unsigned(id(etek_received) >> 8 * byte & 0xFF));
              *answer += text;
            }
          }
          snprintf(text, sizeof text, "%u", unsigned(micros() - began));
          answer->insert(0, text);

          // The fallback's address names its timeout, so a new one takes the place of the last.
          if (!fallback_size) {
            App.scheduler.cancel_timeout(fallback);
          } else if (accepted) {
            App.scheduler.set_timeout(fallback, span_ms, [] {
              send(fallback, fallback_size, 0);
              fallback_size = 0;
              claimed = false;
            });
          }

interval:
  # A chip takes up to 13 ms to scan its keys, so no two samples are of one scan.
  - id: etek_key_timer
    interval: 15ms
    then:
      - lambda: |-
          if (millis() - id(etek_key_asked_ms) > 10000) id(etek_key_bytes) = 0;
          if (!id(etek_key_bytes)) return;
          id(etek_exchange).execute(std::string(1, 0x42), id(etek_key_bytes));
          // All ones means that no chip answers. Otherwise the bits outside the mask are noise.
          uint64_t value = id(etek_received);
          if (value != ~uint64_t(0) >> (64 - 8 * id(etek_key_bytes)))
            value &= id(etek_key_mask) * 0x0101010101010101ULL;
          id(etek_key_sampled_ms) = millis();
          const uint32_t n = id(etek_key_logged);
          auto &values = id(etek_key_values);
          if (n >= 2 && values[(n - 1) % 64] == value && values[(n - 2) % 64] == value) return;
          values[n % 64] = value;
          id(etek_key_times)[n % 64] = id(etek_key_sampled_ms);
          id(etek_key_logged) = n + 1;

api:
  # How many messages may wait for the network before ESPHome closes the connection. An ESP8266's
  # default is 4. It saves no answer: ESPHome drops those while anything is waiting.
  max_send_queue: 8
  actions:
    - action: etek_display_v1
      variables:
        request: string
      then:
        # The answer travels as a success's message, which needs no JSON library.
        - api.respond:
            error_message: !lambda |-
              std::string answer;
              id(etek_display_call).execute(StringRef(request), false, &answer);
              return answer;

    - action: etek_display_timed_v1
      variables:
        request: string
      then:
        - api.respond:
            error_message: !lambda |-
              std::string answer;
              id(etek_display_call).execute(StringRef(request), true, &answer);
              return answer;

    # Answers as soon as the keys have changed, or after wait_ms. A newer call ends an older one.
    - action: etek_keys_v1
      variables:
        count: int
        mask: int
        since: int
        wait_ms: int
      then:
        - lambda: |-
            (void) id(etek_key_timer);  // Refuses a configuration whose own "interval:" displaces it.
            if (!call_id || count < 1 || count > 8 || mask < 0 || mask > 255 || since < -1 ||
                wait_ms < 0 || wait_ms > 2000)
              return;
            if (since < 0) {
              id(etek_key_bytes) = count;
              id(etek_key_mask) = mask;
              id(etek_key_logged) = 0;
            }
            if (count != id(etek_key_bytes) || mask != id(etek_key_mask)) return;
            id(etek_key_call) = call_id;
            id(etek_key_asked_ms) = millis();
        - wait_until:
            timeout: !lambda "return wait_ms < 1 || wait_ms > 2000 ? 1 : wait_ms;"
            condition:
              lambda: |-
                const uint32_t n = id(etek_key_logged), unsent = n - (since < 0 ? 0 : since);
                auto &values = id(etek_key_values);
                const bool steady = n >= 2 && values[(n - 1) % 64] == values[(n - 2) % 64];
                return !call_id || call_id != id(etek_key_call) || unsent >= 3 || (unsent && steady);
        - api.respond:
            error_message: !lambda |-
              const uint32_t n = id(etek_key_logged), first = since < 0 ? 0 : since;
              if (!call_id || call_id != id(etek_key_call)) return std::string("!request");
              if (first > n || n - first > 64) return std::string("!gap");
              const uint32_t end = n - first > 16 ? first + 16 : n;
              char text[16];
              snprintf(text, sizeof text, "%u", (unsigned) end);
              std::string answer = text;
              auto add = [&](uint32_t ms, uint64_t value) {
                snprintf(text, sizeof text, ";%u:", (unsigned) ms);
                answer += text;
                for (int byte = 0; byte < id(etek_key_bytes); byte++) {
                  snprintf(text, sizeof text, "%02x", unsigned(value >> 8 * byte & 0xFF));
                  answer += text;
                }
              };
              for (uint32_t at = first; at < end; at++)
                add(id(etek_key_times)[at % 64], id(etek_key_values)[at % 64]);
              // The newest sample tells how long the keys have stayed as they are.
              if (n && end == n && id(etek_key_sampled_ms) != id(etek_key_times)[(n - 1) % 64])
                add(id(etek_key_sampled_ms), id(etek_key_values)[(n - 1) % 64]);
              return answer;
