# Etek LED drivers: lets Home Assistant reach LED drivers on this device's I2C bus.
# It needs only an "i2c:" with "id: etek_bus". For a bus with another ID, set etek_bus_id under your
# own "substitutions:". docs/protocol.md describes the bytes.
# Do not change the actions: their names promise Home Assistant how they behave.

esphome:
  min_version: 2026.10.0

substitutions:
  etek_bus_id: etek_bus

api:
  # How many messages may wait for the network before ESPHome closes the connection. An ESP8266's
  # default is 4. It saves no answer: ESPHome drops those while anything is waiting.
  max_send_queue: 8
  actions:
    - action: etek_i2c_v1
      variables:
        request: string
      then:
        # The answer travels as a success's message, which needs no JSON library.
        - api.respond:
            error_message: !lambda |-
              std::string answer;
              id(etek_i2c_call).execute(StringRef(request), false, &answer);
              return answer;

    - action: etek_i2c_timed_v1
      variables:
        request: string
      then:
        - api.respond:
            error_message: !lambda |-
              std::string answer;
              id(etek_i2c_call).execute(StringRef(request), true, &answer);
              return answer;

script:
  # Both actions. A package cannot bring a header, so the types are declared in the lambda, each
  # before its first use. The call itself begins at the end.
  - id: etek_i2c_call
    parameters: {request: StringRef, timed: bool, answer: "std::string*"}
    then:
      - lambda: |-
          enum Kind { CLAIM, LOOK, TRANSFER, CUT, FRAME, STATUS, FALLBACK };
          enum Code { STALE = 8, LATE = 9, NO_ROOM = 10, LINE_HELD = 11 };
          static constexpr uint8_t ADDRESSES[] = {0x23, 0x25, 0x26, 0x27, 0x38, 0x39, 0x3A, 0x3B};
          static constexpr size_t CHIPS = sizeof ADDRESSES, QUEUE_BYTES = 6144, STATUS_BYTES = 14;
          static constexpr size_t MOST_A_MESSAGE = 64, MOST_A_FALLBACK = 64;
          static constexpr uint32_t MOST_US = 100000, TURN_US = 10000, LONGEST_SPAN_MS = 600000;

          // Only an ESP8266 has an error for a held line that a missing chip does not also give.
          #ifdef USE_ESP8266
          static constexpr bool UNKNOWN_MEANS_HELD = true;
          #else
          static constexpr bool UNKNOWN_MEANS_HELD = false;
          #endif

          // Hexadecimal digits, taken as bytes. Whoever takes some has checked that they are there.
          struct Reader {
            const char *digits;
            size_t left;

            Reader take(size_t size) {
              const Reader part{digits, size};
              digits += 2 * size;
              left -= size;
              return part;
            }
            void take_into(uint8_t *bytes, size_t size) {
              parse_hex(take(size).digits, 2 * size, bytes, size);
            }
            uint32_t take_number(size_t size) {
              uint8_t bytes[4] = {};
              take_into(bytes + 4 - size, size);
              return encode_uint32(bytes[0], bytes[1], bytes[2], bytes[3]);
            }
          };

          struct Transfer {
            uint8_t kind, chip, count;  // A chip is a position in ADDRESSES.
            uint32_t ticket, ms;
            Reader messages;  // Each with its length in front.

            // Takes the request's next transfer. Returns the refusal of a bad one, or nullptr.
            const char *take_from(Reader &rest) {
              if (rest.left < 8) return "!request";
              kind = rest.take_number(1);
              const void *known = memchr(ADDRESSES, rest.take_number(1), CHIPS);
              if (!known) return "!address";
              chip = (const uint8_t *) known - ADDRESSES;
              ticket = rest.take_number(4);
              count = rest.take_number(1);
              const int number = rest.take_number(1);

              const bool reads = kind == LOOK || kind == TRANSFER;
              const bool needs_messages = kind == TRANSFER || kind == FRAME;
              const bool takes_messages = needs_messages || kind == CUT || kind == FALLBACK;
              const bool has_time = kind == FRAME || kind == FALLBACK;
              if (kind > FALLBACK || count > (reads ? MOST_A_MESSAGE : 0)) return "!request";
              if (number ? !takes_messages : needs_messages) return "!request";
              if (has_time && rest.left < 4) return "!request";
              ms = has_time ? rest.take_number(4) : 0;

              messages = rest;
              for (int taken = 0; taken < number; taken++) {
                const size_t length = rest.left ? rest.take_number(1) : 0;
                if (!length || length > MOST_A_MESSAGE || length > rest.left) return "!request";
                rest.take(length);
              }
              messages.left -= rest.left;
              if (kind == FALLBACK && (messages.left > MOST_A_FALLBACK || !ms || ms > LONGEST_SPAN_MS))
                return "!request";
              return nullptr;
            }
          };

          // In the queue, each frame's messages follow one of these.
          struct __attribute__((packed)) Frame {
            uint32_t due_ms;
            uint16_t chip : 3, size : 13;
          };
          static_assert(sizeof(Frame) == 6);

          // The frames of all chips, in the order in which they came, with no gaps.
          struct Queue {
            size_t used;
            uint8_t bytes[QUEUE_BYTES];

            Frame frame(size_t at) const {
              Frame found;
              memcpy(&found, bytes + at, sizeof found);
              return found;
            }
            size_t after(size_t at) const { return at + sizeof(Frame) + frame(at).size; }
            bool has_room(size_t size) const { return used + sizeof(Frame) + size <= QUEUE_BYTES; }

            void add(const Frame &added, Reader messages) {
              memcpy(bytes + used, &added, sizeof added);
              messages.take_into(bytes + used + sizeof added, added.size);
              used = after(used);
            }
            void remove(size_t at) {
              const size_t end = after(at);
              memmove(bytes + at, bytes + end, used - end);
              used -= end - at;
            }
            void drop(uint8_t chip) {
              size_t kept = 0;
              for (size_t at = 0, end; at < used; at = end) {
                end = after(at);
                if (frame(at).chip == chip) continue;
                memmove(bytes + kept, bytes + at, end - at);
                kept += end - at;
              }
              used = kept;
            }
            size_t count(uint8_t chip) const {
              size_t frames = 0;
              for (size_t at = 0; at < used; at = after(at)) frames += frame(at).chip == chip;
              return frames;
            }
            // Finds the earliest of the chips' first frames. The queue must not be empty.
            size_t next(uint32_t now) const {
              size_t best = 0;
              bool seen[CHIPS] = {};
              for (size_t at = 0; at < used; at = after(at)) {
                if (!seen[frame(at).chip] && late_ms(at, now) > late_ms(best, now)) best = at;
                seen[frame(at).chip] = true;
              }
              return best;
            }
            // Negative before the frame's time. A signed difference survives the clock's wrapping.
            int32_t late_ms(size_t at, uint32_t now) const { return now - frame(at).due_ms; }
          };

          struct Chip {
            uint32_t ticket, ticket_ms;  // The last ticket, and when it came.
            uint32_t span_ms;
            bool claimed;
            uint8_t fallback_size, fallback[MOST_A_FALLBACK];

            uint32_t ms_to_fallback(uint32_t now) const {
              if (!fallback_size) return UINT32_MAX;
              return now - ticket_ms < span_ms ? span_ms - (now - ticket_ms) : 0;
            }
          };

          // All that outlasts a call.
          struct Device {
            uint32_t busy_us, moved_bytes;
            Chip chips[CHIPS];
            Queue queue;

            // Sends one message and reads, unless the work that it is part of has taken too long.
            int send(uint8_t chip, const uint8_t *message, size_t length, uint8_t *received,
                     size_t count, uint32_t began_us) {
              const uint32_t now_us = micros();
              if (now_us - began_us > MOST_US) return LATE;
              const int code =
                  id(${etek_bus_id}).write_readv(ADDRESSES[chip], message, length, received, count);
              if (code) return code;
              busy_us += micros() - now_us;
              moved_bytes += 1 + length + count;
              return 0;
            }

            void void_tickets(uint8_t chip) {
              chips[chip].claimed = false;
              queue.drop(chip);
            }

            // Sends the next frame, and tells whether one was due.
            bool send_due_frame() {
              if (!queue.used) return false;
              const uint32_t now = millis(), began_us = micros();
              const size_t at = queue.next(now), end = queue.after(at);
              if (queue.late_ms(at, now) < 0) return false;
              const uint8_t chip = queue.frame(at).chip, *bytes = queue.bytes;
              int code = 0;
              for (size_t i = at + sizeof(Frame); i < end && !code; i += 1 + bytes[i])
                code = send(chip, bytes + i + 1, bytes[i], nullptr, 0, began_us);
              queue.remove(at);
              if (code) void_tickets(chip);
              return true;
            }

            // Sends one fallback, and tells whether one was due. It is short, and has no time limit.
            bool send_due_fallback() {
              for (uint8_t chip = 0; chip < CHIPS; chip++) {
                if (chips[chip].ms_to_fallback(millis())) continue;
                const uint8_t *bytes = chips[chip].fallback;
                int code = 0;
                for (size_t i = 0; i < chips[chip].fallback_size && !code; i += 1 + bytes[i])
                  code = send(chip, bytes + i + 1, bytes[i], nullptr, 0, micros());
                chips[chip].fallback_size = 0;
                void_tickets(chip);
                return true;
              }
              return false;
            }

            // Sends what is due, for one turn.
            void play() {
              const uint32_t began_us = micros();
              while ((send_due_frame() || send_due_fallback()) && micros() - began_us < TURN_US) {}
              schedule();
            }

            // Sets the one timeout for whatever comes next, or none.
            void schedule() {
              const uint32_t now = millis();
              uint32_t wait_ms = UINT32_MAX;
              if (queue.used) {
                const size_t at = queue.next(now);
                wait_ms = queue.late_ms(at, now) < 0 ? queue.frame(at).due_ms - now : 0;
              }
              for (const Chip &chip : chips) wait_ms = std::min(wait_ms, chip.ms_to_fallback(now));
              if (wait_ms == UINT32_MAX) {
                App.scheduler.cancel_timeout(this);
                return;
              }
              App.scheduler.set_timeout(this, wait_ms, [this] { play(); });
              // This gives the other components a turn. Without it, the loop could also sleep for
              // 16 ms before it notices the new timeout.
              App.wake_loop_threadsafe();
            }
          };
          static Device device;

          // Carries out the transfers of one request. Each function returns a transfer's code.
          struct Call {
            bool timed;
            uint32_t began_us;
            uint8_t received[MOST_A_MESSAGE];

            int run(const Transfer &transfer) {
              if (transfer.kind == LOOK)
                return device.send(transfer.chip, received, 0, received, transfer.count, began_us);
              // A transfer runs only if the one before it on that chip ran to its end.
              Chip &chip = device.chips[transfer.chip];
              const bool next = chip.claimed && transfer.ticket == chip.ticket + 1;
              if (transfer.kind != CLAIM && !next) return STALE;
              chip.claimed = true;
              chip.ticket = transfer.ticket;
              chip.ticket_ms = millis();

              if (transfer.kind == CLAIM || transfer.kind == CUT) device.queue.drop(transfer.chip);
              if (transfer.kind == CLAIM && !timed) chip.fallback_size = 0;
              const int code = transfer.kind == FRAME      ? enqueue(transfer)
                               : transfer.kind == STATUS   ? read_status(transfer)
                               : transfer.kind == FALLBACK ? keep_fallback(transfer)
                                                           : send(transfer);
              if (code) device.void_tickets(transfer.chip);
              return code;
            }

            int send(const Transfer &transfer) {
              int code = 0;
              for (Reader rest = transfer.messages; rest.left && !code;) {
                uint8_t message[MOST_A_MESSAGE];
                const size_t length = rest.take_number(1);
                rest.take_into(message, length);
                const size_t count = rest.left ? 0 : transfer.count;
                code = device.send(transfer.chip, message, length, received, count, began_us);
              }
              return code;
            }

            int enqueue(const Transfer &transfer) {
              const uint16_t size = transfer.messages.left;
              while (!device.queue.has_room(size)) {
                if (micros() - began_us > MOST_US || !device.send_due_frame()) return NO_ROOM;
                if (!device.chips[transfer.chip].claimed) return STALE;  // That frame failed.
              }
              device.queue.add({transfer.ms, transfer.chip, size}, transfer.messages);
              return 0;
            }

            int read_status(const Transfer &transfer) {
              uint8_t *to = received;
              auto put = [&](uint32_t number, int size) {
                while (size--) *to++ = number >> 8 * size;
              };
              put(millis(), 4);
              put(device.queue.count(transfer.chip), 2);
              put(device.busy_us, 4);
              put(device.moved_bytes, 4);
              return 0;
            }

            int keep_fallback(const Transfer &transfer) {
              Chip &chip = device.chips[transfer.chip];
              chip.span_ms = transfer.ms;
              chip.fallback_size = transfer.messages.left;
              Reader(transfer.messages).take_into(chip.fallback, chip.fallback_size);
              return 0;
            }
          };

          // All of the request is checked before any of it reaches the bus.
          const Reader whole{request.c_str(), request.size() / 2};
          const size_t most = timed ? 1024 : 320;
          auto bytes_read = [](const Transfer &one) -> size_t {
            return one.kind == STATUS ? STATUS_BYTES : one.count;
          };
          auto check = [&]() -> const char * {
            if (!whole.left || whole.left > most || request.size() % 2) return "!request";
            for (char digit : request)
              if (parse_hex_char(digit) > 15) return "!request";
            size_t total = whole.left;
            for (Reader rest = whole; rest.left;) {
              Transfer transfer;
              if (const char *refusal = transfer.take_from(rest)) return refusal;
              total += bytes_read(transfer);
              if (total > most || (!timed && transfer.kind > TRANSFER)) return "!request";
            }
            return nullptr;
          };
          if (const char *refusal = check()) {
            *answer = refusal;
            return;
          }

          Call call{timed, micros(), {}};
          char text[12];
          for (Reader rest = whole; rest.left;) {
            Transfer transfer;
            transfer.take_from(rest);
            int code = call.run(transfer);
            if (timed && UNKNOWN_MEANS_HELD && code == i2c::ERROR_UNKNOWN) code = LINE_HELD;
            snprintf(text, sizeof text, ";%u:", unsigned(uint8_t(code)));
            *answer += text;
            for (size_t i = 0; !code && i < bytes_read(transfer); i++)
              *answer += format_hex_to(text, call.received + i, 1);
          }
          snprintf(text, sizeof text, "%u", unsigned(micros() - call.began_us));
          answer->insert(0, text);
          device.schedule();
