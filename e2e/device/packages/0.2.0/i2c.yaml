# Etek LED drivers: lets Home Assistant reach LED drivers on this device's I2C bus.
# It needs only an "i2c:" with "id: etek_bus". docs/protocol.md describes the bytes.
# Do not change the action: its name promises Home Assistant how it behaves.

api:
  max_send_queue: 8  # Several calls are under way at once. An ESP8266's default is 4.
  actions:
    - action: etek_i2c_v1
      variables:
        request: string
      then:
        # The answer travels as a success's message, which needs no JSON library.
        - api.respond:
            error_message: !lambda |-
              enum { CLAIM, LOOK, TRANSFER };
              enum { STALE = 8, LATE = 9 };
              constexpr size_t HEAD = 8, MOST_A_CALL = 320, MOST_A_MESSAGE = 64;
              constexpr uint32_t MOST_US = 100000;
              static const uint8_t ADDRESSES[] = {0x23, 0x25, 0x26, 0x27, 0x38, 0x39, 0x3A, 0x3B};
              static uint32_t tickets[sizeof ADDRESSES];
              static bool claimed[sizeof ADDRESSES];

              uint8_t bytes[MOST_A_CALL], received[MOST_A_MESSAGE];
              const size_t size = request.size() / 2;
              if (!size || size > sizeof bytes || request.size() % 2 ||
                  parse_hex(request.c_str(), 2 * size, bytes, size) != 2 * size)
                return std::string("!request");

              // All of it is checked before any of it reaches the bus.
              for (size_t at = 0, total = size; at < size;) {
                if (size - at < HEAD) return std::string("!request");
                const uint8_t kind = bytes[at], count = bytes[at + 6], messages = bytes[at + 7];
                if (!memchr(ADDRESSES, bytes[at + 1], sizeof ADDRESSES)) return std::string("!address");
                total += count;
                if (kind > TRANSFER || (kind == TRANSFER) != (messages > 0) || (kind == CLAIM && count) ||
                    count > sizeof received || total > MOST_A_CALL)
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
                const uint8_t kind = head[0], address = head[1], count = head[6];
                const uint32_t ticket = encode_uint32(head[2], head[3], head[4], head[5]);
                const size_t chip = (const uint8_t *) memchr(ADDRESSES, address, sizeof ADDRESSES) - ADDRESSES;
                auto run = [&](const uint8_t *data, size_t length, size_t wanted) -> int {
                  if (micros() - began > MOST_US) return LATE;
                  return id(etek_bus).write_readv(address, data, length, received, wanted);
                };
                // A transfer runs only if the one before it on that chip ran to its end.
                const bool next = kind == TRANSFER && claimed[chip] && ticket == tickets[chip] + 1;
                int code = kind == LOOK ? run(head, 0, count) : kind == CLAIM || next ? 0 : STALE;
                at += HEAD;
                for (int left = head[7]; left; left--) {
                  if (!code) code = run(bytes + at + 1, bytes[at], left == 1 ? count : 0);
                  at += 1 + bytes[at];
                }
                if (kind == CLAIM || next) {
                  tickets[chip] = ticket;
                  claimed[chip] = !code;
                }
                char hex[2 * sizeof received + 1] = "";
                if (!code && count) format_hex_to(hex, received, count);
                results.append({';', char('0' + code), ':'}).append(hex);
              }
              char taken[12];
              snprintf(taken, sizeof taken, "%u", (unsigned) (micros() - began));
              return taken + results;
