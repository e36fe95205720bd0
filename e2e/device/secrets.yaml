# Made up, so that the examples can be compiled. Never flash a device with these.
wifi_ssid: example
wifi_password: not-a-real-password
api_key: YW4gZXhhbXBsZSBrZXksIG5vdCBhIHNlY3JldCBvbmU=
