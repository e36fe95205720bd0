# Etek LED drivers: lets Home Assistant reach one three-wire display driver and its keys.
# Set the three pins under your own "substitutions:". docs/protocol.md describes the bytes.
# Do not change the actions: their names promise Home Assistant how they behave.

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
  max_send_queue: 8  # Several calls are under way at once. An ESP8266's default is 4.
  actions:
    - action: etek_display_v1
      variables:
        request: string
      then:
        # The answer travels as a success's message, which needs no JSON library.
        - api.respond:
            error_message: !lambda |-
              enum { CLAIM = 0, TRANSFER = 2 };
              constexpr size_t HEAD = 8, MOST_A_CALL = 128, MOST_A_MESSAGE = 64, MOST_READ = 8;
              static uint32_t last_ticket;
              static bool claimed;

              uint8_t bytes[MOST_A_CALL];
              const size_t size = request.size() / 2;
              if (!size || size > sizeof bytes || request.size() % 2 ||
                  parse_hex(request.c_str(), 2 * size, bytes, size) != 2 * size)
                return std::string("!request");

              // All of it is checked before any of it reaches the chip.
              for (size_t at = 0, total = size; at < size;) {
                if (size - at < HEAD) return std::string("!request");
                const uint8_t kind = bytes[at], count = bytes[at + 6], messages = bytes[at + 7];
                if (bytes[at + 1]) return std::string("!address");
                total += count;
                if (kind != (messages ? TRANSFER : CLAIM) || (kind == CLAIM && count) ||
                    count > MOST_READ || total > MOST_A_CALL)
                  return std::string("!request");
                at += HEAD;
                for (int left = messages; left; left--) {
                  if (at == size || !bytes[at] || bytes[at] > MOST_A_MESSAGE || bytes[at] >= size - at)
                    return std::string("!request");
                  at += 1 + bytes[at];
                }
              }

              const uint32_t began = micros();
              std::string results;
              for (size_t at = 0; at < size;) {
                const uint8_t *head = bytes + at;
                const uint32_t ticket = encode_uint32(head[2], head[3], head[4], head[5]);
                // A transfer runs only if the one before it did.
                const bool runs = head[0] == CLAIM || (claimed && ticket == last_ticket + 1);
                at += HEAD;
                for (int left = head[7]; left; left--) {
                  std::string command((const char *) bytes + at + 1, bytes[at]);
                  if (runs) id(etek_exchange).execute(command, left == 1 ? head[6] : 0);
                  at += 1 + bytes[at];
                }
                results += runs ? ";0:" : ";8:";
                if (!runs) continue;
                last_ticket = ticket;
                claimed = true;
                for (int byte = 0; byte < head[6]; byte++) {
                  char hex[3];
                  snprintf(hex, sizeof hex, "%02x", unsigned(id(etek_received) >> 8 * byte & 0xFF));
                  results += hex;
                }
              }
              char taken[12];
              snprintf(taken, sizeof taken, "%u", (unsigned) (micros() - began));
              return taken + results;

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
