# Simplified Chinese. It has the keys and the layout of en.yaml.
shared:
  node_errors: &node_errors
    node_offline: &node_offline "ESPHome 设备 {bus} 已离线。请检查它的供电和 Wi-Fi，并确认它在 ESPHome 集成中已启用。"
    node_silent: "ESPHome 设备 {bus} 不再应答。请检查它的 Wi-Fi 信号。"
    node_removed: &node_removed "设备 {bus} 已不在 ESPHome 集成中。请在那里重新添加它，或选择“重新配置”来移动芯片，或删除该芯片。"
    no_package: &no_package "ESPHome 设备 {bus} 缺少软件包 {package}。请把它加入设备的配置，然后重新安装。"
    node_protocol: &node_protocol "ESPHome 设备 {bus} 使用第 {found} 版协议，但本集成只支持第 {known} 版。请更新集成，或安装随集成提供的软件包。"
    node_out_of_step: "ESPHome 设备 {bus} 失去了同步，它可能刚刚重启。如果一直如此，请确认它的软件包未被改动，并且只有一个 Home Assistant 在驱动它。"
  no_key: &no_key "网络中的任何人都能调用 {bus} 的动作，从而让 LED 超出您在这里设置的限值。请为它的 `api:` 设置 `encryption:` 密钥，然后重新安装。"
  bus_errors: &bus_errors
    <<: *node_errors
    no_bus: &no_bus "I2C 总线 {bus} 不存在。请在本机启用 I2C、重新插上适配器，或将该设备映射到容器中。"
    no_device_file: &no_device_file "Linux 已识别该适配器，但缺少 {bus}。请加载 i2c-dev 内核模块，或将该设备映射到容器中。"
    no_permission: &no_permission "Home Assistant 无权打开 {bus}。请将其用户加入该设备所属的组，或在容器中允许访问该设备。"
    no_answer: "{bus} 上的 {address} 没有应答。请检查电源、接线和 ADDR 引脚，并确认 SDA 和 SCL 都没有被拉低。"
    wrong_identity: "{address} 处的设备不是 {model}。"
    other_adapter: "{bus} 现在是另一个适配器“{now}”。芯片是在“{was}”上设置的，因此不会发送任何数据。请在“修复”中确认其总线。"
    address_held: "{bus} 上的 {address} 已被内核驱动占用，很可能是其他设备。"
    bus_error: &bus_error "{bus} 报告了错误：{error}。"
    bus_hung: "{bus} 没有响应。请检查是否有信号线被拉低。"
    bus_stuck: "{bus} 的 SDA 或 SCL 一直被拉低。请检查这两条线是否短路、是否有上拉电阻，并确认总线上的设备都已供电，然后将它们断电片刻。"
  device_errors: &device_errors
    no_device: &no_device "{bus} 不存在。请在本机启用它、重新插上适配器，或将该设备映射到容器中。"
    no_permission: *no_permission
    bus_error: *bus_error
    other_gpio_chip: "{bus} 现在是另一个 GPIO 芯片“{now}”。接线是在“{was}”上设置的，因此不会驱动任何线。请在“修复”中确认其 GPIO 芯片。"
  line_errors: &line_errors
    <<: *device_errors
    line_held: "{field}：{bus} 的 {line} 号线已被“{owner}”占用。请释放它，或另选一条线。"
    line_range: "{field}：{bus} 没有 {line} 号线，其线号为 0 到 {last}。"
    not_whole: &not_whole "{field}：{value} 不是大于或等于 0 的整数。"
    too_long: &too_long "{field}：长度超过了 {limit} 个字符。"
    broken_text: &broken_text "{field}：文本含有损坏的字符（{character}），无法保存。"
  wire_errors: &wire_errors
    line_repeated: "{field}：{line} 号线填了两次。STB、CLK 和 DIO 各需一条线。"
    spi_mode: &spi_mode "{bus} 不支持 SPI 模式 3。在树莓派上请使用 SPI0。"
  matrix_errors: &matrix_errors
    not_whole: *not_whole
    unknown_led: "{field}：芯片没有 {pin}。位线为 {grids}，段线为 {segments}。"
    shared_pin: "使用 {grids} 条位线时不能使用 SG{segment}，因为它与 GR{grid} 共用引脚。"
    indicator_in_digit: "“{indicator}”会占用第 {digit} 位数码管的 LED。"
    indicator_on_colon: "“{indicator}”会占用冒号的 LED。"
  wiring_errors: &wiring_errors
    too_many_digits: "{field}：在此极性下，{model} 的引脚最多可驱动 {most} 位。"
    no_common_anode: "{field}：{model} 无法驱动共阳数码管：a 到 g 需要七条位线。"
    digit_count: "{field}：显示屏有 {digits} 位，但这里列出了 {count} 个。"
    segment_count: "{field}：这里列出了 {count} 个编号。a 到 g 需要 7 个，加上小数点则为 8 个。"
    half_a_colon: "{field}：冒号的位线和段线要么都填，要么都不填。"
    colon_in_digit: "{field}：冒号会占用第 {digit} 位数码管的笔段。"
    colon_on_colon: "{field}：两个冒号会占用同一个 LED。"
    colon_place: "{field}：显示屏没有第 {digit} 位。位数从 1 数起。"
  display_data: &display_data
    digits: 位数
    keys: 读取按键
    fitted_keys: 已安装的按键
  display_help: &display_help
    digits: 共阴时最多 {most_digits} 位；只有按键和单个 LED 的电路板填 0。
    keys: 如果电路板的 DIO 无法读取，请关闭此项。
    fitted_keys: 从 {all_keys} 中选择。留空表示全部；但按键多于六个的裸芯片会在每个按键首次按下时才添加它。
  wiring_section: &wiring_section
    name: 显示屏接线
    data:
      <<: *display_data
      polarity: 极性
      digit_order: 位序
      segment_order: 段序
      colon_grid: 冒号的位线
      colon_segment: 冒号的段线
      colon_after: 冒号在第几位之后
      second_colon_grid: 第二个冒号的位线
      second_colon_segment: 第二个冒号的段线
      second_colon_after: 第二个冒号在第几位之后
      upside_down: 倒置安装
      grids: 扫描的位线数
    data_description:
      <<: *display_help
      polarity: 共阴时每位数码管接 GR 引脚，笔段接 SG 引脚；共阳时相反。
      digit_order: 从左到右每一位的 GR 编号（共阳时为 SG 编号），例如 3, 2, 1, 6, 5, 4。留空表示 1、2、3 依次排列。
      segment_order: a 到 g 的 SG 编号（共阳时为 GR 编号），如有小数点则写在最后。留空表示从最小的编号依次排列。SG 引脚为 {all_segments}，GR 引脚为 {all_grids}。
      colon_grid: 冒号 LED 的 GR 编号。没有冒号时，以小数点代替。
      colon_segment: 冒号 LED 的 SG 编号。
      colon_after: &colon_after_help 显示屏正放时，从左边第 1 位数起。
      second_colon_grid: 第二个冒号 LED 的 GR 编号，没有则留空。
      second_colon_segment: 该 LED 的 SG 编号。
      second_colon_after: *colon_after_help
      upside_down: 此时小数点位于上方，因此不予使用。
      grids: 数码管或指示灯需要时会自动扫描更多位线。超过四条后每多一条就少一条段线。只有直接控制矩阵时才需要设置。
  hardware_data: &hardware_data
    board: 电路板
    model: 芯片
  hardware_help: &hardware_help
    board: 成品板只需指定接线。
    model: 以芯片上印的型号为准。成品板无需更改此项。
  display_step: &display_step
    title: "设置 {hardware}{problem}"
    data:
      name: 名称
      content: 内容
      <<: *display_data
      try_first: 先试用这些设置
    data_description:
      name: &chip_name_help 此芯片在 Home Assistant 中的名称。
      content: 设置完成后显示的内容。以后可通过它的“内容”实体更改。
      <<: *display_help
      digits: "填它现在数到的位数，共阴时最多 {most_digits} 位；只有按键和单个 LED 的电路板填 0。"
      try_first: 打开后，提交只会重新显示数字，此表单保持打开。数字在五分钟后熄灭。
    sections:
      wiring: *wiring_section
  indicator_step: &indicator_step
    description: 指示灯是单个 LED，阳极接段线引脚，阴极接位线引脚。
    data:
      name: 名称
      grid: 位线
      segment: 段线
    data_description:
      name: 此灯的名称。
      grid: GR 或 GRID 编号：{all_grids}。
      segment: SG 或 SEG 编号：{all_segments}。
  sdb_section: &sdb_section
    name: SDB 引脚
    description: 仅用于 SDB 引脚接到 GPIO 线的 ET6038。与芯片通信之前会先拉高该线。
    data: &sdb_data
      sdb_chip: &gpio_chip GPIO 芯片
      sdb_line: 线号
    data_description:
      sdb_chip: &gpio_chip_help 在树莓派上，排针对应标签以 pinctrl 开头的那一个。
      sdb_line: GPIO 编号，不是排针上的位置。如果 SDB 已接高电平，请留空。
  quantity_errors: &quantity_errors
    not_a_number: "{field}：“{value}”不是数字。允许的范围为 {allowed}。"
    wrong_unit: "{field}：“{value}”的单位在此不适用。允许的范围为 {allowed}。"
    ambiguous: "{field}：“{value}”可能是 {first}，也可能是 {second}。请填写所指的那一个。允许的范围为 {allowed}。"
    out_of_range: "{field}：“{value}”超出范围。允许的范围为 {allowed}。"
  current_errors: &current_errors
    rext_range: "{field}：{value} Ω 超出范围。此芯片接受 {low} 到 {high} Ω。千欧请加 k，例如 6k 或 4k7。"
    current_too_low: "{field}：使用此电阻时，芯片电流最低为 {lowest} mA，高于 {value} mA。请提高上限或换用更大的电阻。"
  list_errors: &list_errors
    too_long: *too_long
    broken_text: *broken_text
    unreadable_list: &unreadable_list "{field}：无法识别“{value}”。请填写 {known} 中的 {prefix} 编号，例如 1-3 或 3, 2, 1。"
    unknown_output: "{field}：没有 {prefix}{output}。{prefix} 编号为 {known}。"
    repeated_output: &repeated_output "{field}：{prefix}{output} 列出了两次。"
  empty_name: &empty_name "{field}：请填写名称。"
  bus_data: &bus_data
    bus: I2C 总线
  bus_help: &bus_help
    bus: 在树莓派上，排针对应 /dev/i2c-1。标有 ⚠ 的总线属于计算机自身，或接有多路复用器。
  address_data: &address_data
    <<: *bus_data
    address: 地址
  address_help: &address_help
    <<: *bus_help
    address: 十六进制，例如 0x3A、3a 或数据手册中的 74H。ET6038 位于 0x38 到 0x3B；ET6034A 或 TM1929 位于 0x23、0x25、0x26 或 0x27。
  current_data: &current_data
    rext_ohms: REXT 引脚上的电阻
    led_current_ma: LED 电流上限
  current_help: &current_help
    rext_ohms: 它决定所有电流的量程，必须与电路板一致。例如 6000、6k 或 4k7。
    led_current_ma: 单个 LED 可承受的最大电流，单位为 mA。任何输出都不会超过它。
  color_order_help: &color_order_help 每个像素中红、绿、蓝的接线顺序。
  register_data: &register_data
    supply_voltage: 电源电压
    internal_resistor: 使用内部电阻
    oscillator_mhz: 振荡器
    spread_spectrum: 扩频
    raise_vds: 将 VDS 提高 100 mV
    thermal_protection: 过温保护
  register_help: &register_help
    supply_voltage: ET6034A 的每路输出在 3.3 V 时最大 30 mA，在 5 V 时最大 40 mA。TM1929 不使用此项。
    internal_resistor: 仅用于 REXT 引脚悬空的电路板。此时以芯片内部的 12 kΩ 代替上面的阻值。
    oscillator_mhz: PWM 频率约为它的 1/256。频率越高，在镜头下闪烁越少。
    spread_spectrum: 使振荡器频率变化 10 %，以减少无线电干扰。
    raise_vds: 为输出的恒流调节留出更大的电压余量。
    thermal_protection: 芯片过热期间会关闭输出。
  at_stop: &at_stop Home Assistant 停止时
  at_stop_help: &at_stop_help 无论选哪项，启动时都会全部恢复。若在此选择关闭，装有最新软件包的 ESPHome 设备在崩溃或连接中断后也会关闭 LED。
  chip_step: &chip_step
    title: "设置 {model}{problem}"
    data:
      model: 芯片
      name: 名称
      <<: *current_data
      layout: 初始的灯
      color_order: &color_order 颜色顺序
    data_description:
      model: 以芯片上印的型号为准。总线无法区分这两种芯片。
      name: *chip_name_help
      <<: *current_help
      layout: 之后可以编辑、添加和删除灯。选择某款产品的布局时，芯片和颜色顺序也随之确定。
      color_order: *color_order_help
    sections:
      advanced:
        name: 高级
        data: *register_data
        data_description: *register_help
  current_lowered: &current_lowered
    title: 电流将低于设定值
    description: |-
      LED 电流上限为 {asked} mA，但最大亮度时每路输出为 **{full} mA**，即不超过以下各项限制的最高一档。

      - 电阻允许 {resistor} mA。
      - 单路输出的额定值为 {output} mA。
      - 所有在用输出共用的接地引脚允许每路 {ground} mA。
    submit: &continue 继续
  light_step: &light_step
    description: 空闲的输出：{free}
    data:
      name: 名称
      kind: 类型
      outputs: 输出
      color_order: *color_order
      at_start: Home Assistant 启动时
      offer_kelvin: 提供色温
    data_description:
      name: 此灯的名称。
      kind: 一个像素包含的 LED。
      outputs: OUT 编号，例如 1-3 或 9, 8, 7。先写彩色，再写冷白，最后写暖白。灯带或灯环请列出多个像素。
      color_order: *color_order_help
      at_start: 重新加载集成不会改变灯的状态。
      offer_kelvin: 用于 RGB 或 RGBW 灯，使其混合出 2000 至 6500 K 的白光。Alexa 和 Google 只对这样的灯提供“暖白”。
    sections:
      whites:
        name: 冷白与暖白
        data:
          warm_kelvin: 暖白
          cold_kelvin: 冷白
        data_description:
          warm_kelvin: 暖白 LED 的色温，用于带两种白光的灯。
          cold_kelvin: 冷白 LED 的色温。
      dimming:
        name: 调光与效果
        data:
          transition_s: &transition 默认过渡时间
          effect_speed: &effect_speed 效果速度
          resume_effect: &resume 恢复效果
          min_brightness: 最低亮度
          keep_hue: &keep_hue 低亮度时保持色相
          curve: 亮度曲线
          gamma: 伽马值
        data_description:
          transition_s: &transition_help 用于未指定过渡时间的动作。
          effect_speed: &effect_speed_help 速度相同的灯保持同步。此灯的“效果速度”实体也会更改此项。
          resume_effect: &resume_help 开灯时恢复关灯前的效果或图案。日出效果不会恢复。
          min_brightness: 亮度滑块从此值开始，而不是从最微弱的光开始。
          keep_hue: &keep_hue_help 若最低的几档会使混合色失真，则让它稍亮一些。关闭后可以调得更暗，但橙色会变成红色。
          curve: 亮度如何换算为电流。
          gamma: 曲线为伽马时使用的指数。
      balance:
        name: 白平衡
        description: 调低过强的颜色。
        data:
          balance_red: 红
          balance_green: 绿
          balance_blue: 蓝
          balance_white: 白
      mixing:
        name: 混合颜色
        data:
          keep_hue: *keep_hue
        data_description:
          keep_hue: *keep_hue_help
      white_level:
        name: 白光强度
        description: 如果太亮，可将其调低。
        data:
          balance_white: 白
  place_errors: &place_errors
    <<: [*bus_errors, *line_errors, *wire_errors]
    unknown_node: "{field}：ESPHome 集成中没有设备“{value}”。请先在那里添加该设备。"
    node_ambiguous: "{field}：有多个 ESPHome 设备名为“{value}”。请从列表中选择，或给它们取不同的名称。"
    remote_shutdown_pin: "{field}：本机的 GPIO 线无法连到 ESPHome 设备上的芯片。请把它的 SDB 引脚接高电平，并将线号留空。"
    wires_in_use: 该处已设置了一个显示屏，名为“{name}”。
    unknown_address: "{field}：“{value}”不是这些芯片的地址。它们的十六进制地址为 {known}。"
    already_set_up: "{field}：{bus} 上 {address} 处的芯片已设置，名为“{name}”。"
    other_model: "{field}：{address} 是 {model} 的地址，但此芯片是 {wanted}。"
    set_up_across_multiplexer: "{field}：{address} 已在多路复用器的另一侧设置，名为“{name}”。同一个芯片在两条总线上都会应答，因此不能再次添加。"
  show_all: 显示其他设置
  reconfigured: &reconfigured 更改已保存。
  guide_steps: &guide_steps
    first_output:
      title: &output_title 闪烁的是什么颜色？
      description: &output_text |-
        **第 {number} 路输出（共 {count} 路）** 正在微弱地闪烁，它的引脚是 OUT{output}。请看着电路板，选择您看到的颜色。{skipped}

        {picture}
      menu_options:
        <<: &colors
          red: 红色
          green: 绿色
          blue: 蓝色
          white: 白色或其他颜色
          nothing: 没有闪烁
          done: 到此为止（{number}/{count}），跳过其余输出
        back: 重新开始闪烁
    output:
      title: *output_title
      description: *output_text
      menu_options:
        <<: *colors
        back: &back 返回
    leds:
      title: 是这些 LED 吗？
      description: |-
        找到 {count} 个 LED。它们正在轮流点亮，每个都亮起全部颜色。每次是否只有一个 LED 亮？

        {picture}

        {leds}
      menu_options:
        agree: 是，全部正确
        disagree: 否，组合有误
        correct: 有颜色不对或遗漏
        recolor: 把所有输出再过一遍
        back: *back
    wrong_output:
      title: 哪一路输出不对？
      description: |-
        各路输出正按您所选的颜色分批点亮：依次为红、绿、蓝、白。请选择不对的那一路；若有两路弄反了，任选其一即可。它会再次闪烁。

        {picture}
    output_again:
      title: *output_title
      description: |-
        您选择的输出（引脚 OUT{output}）正在微弱地闪烁。请选择您看到的颜色。

        {picture}
      menu_options: &colors_again
        <<: *colors
        back: *back
        done: 保持不变
    other_output:
      title: 现在闪烁的又是什么颜色？
      description: |-
        另一路输出可能与刚才那一路弄混了。它的引脚是 OUT{output}，正在微弱地闪烁。请选择您看到的颜色。

        {picture}
      menu_options: *colors_again
    no_leds:
      title: 没有看到 LED
      description: 请检查 LED 的电源，以及设置中的电阻值。
      menu_options:
        agree: 不添加灯，直接完成
        recolor: 把所有输出再过一遍
        back: *back
    one_led:
      title: 这是一个 LED 吗？
      description: |-
        应当有一个 LED 的全部颜色在闪烁（{number}/{count}）。

        {picture}
      menu_options:
        agree: 是，一个完整的 LED 在闪烁
        disagree: 否，是多个，或只是其中一部分
        done: 这个和其余的都正确
        back: *back
    same_led:
      title: 是同一个 LED 吗？
      description: |-
        有一个 LED 常亮。闪烁的{color}是否就在这个 LED 中？

        {picture}
      menu_options:
        agree: 是，在同一个 LED 中
        disagree: 否，在另一个中
        nothing: "常亮的 LED 没有{color}"
        back: *back
    arrange:
      title: 各自独立，还是组成灯环？
      description: |-
        轮流点亮的这 {count} 个 LED 可以组成一个灯，效果会沿着它移动。

        {picture}
      menu_options:
        separate: 每个 LED 一个灯
        ring: 一个灯环或灯带，按此顺序
        reorder: 一个灯环或灯带，换个顺序
        back: *back
    first_pixel:
      title: &pixel_title 排列像素
      description: |-
        灯环是否从正在闪烁的 LED 开始？

        {picture}
      menu_options: &pixel_choices
        agree: 是，就是这个
        disagree: 否，换一个
        back: *back
    next_pixel:
      title: *pixel_title
      description: |-
        已排好的像素常亮。闪烁的 LED 是第 {number} 个（共 {count} 个）吗？

        {picture}
      menu_options:
        <<: *pixel_choices
        done: 其余的沿此方向依次排列
    order:
      title: 顺序正确吗？
      description: |-
        像素正从第一个到最后一个依次点亮。

        {picture}
      menu_options:
        ring: 是，创建灯环
        reorder: 否，重新排序
        back: *back
    interrupted:
      title: 闪烁已停止
      description: 长时间没有操作、芯片离线或被其他操作占用时，闪烁会停止。之前的回答都已保留。请继续，然后再看一次。
      submit: *continue
  driving_errors: &driving_errors
    stopped: &stopped 目前没有在驱动该芯片。
    unexpected: &unexpected "意外错误：{error}。详情见日志。"
  effects: &effects
    breathe: 呼吸
    blink: 闪烁
    candle: 烛光
    colorloop: 色彩循环
    spinner: 旋转
    comet: 彗星
    rainbow: 彩虹
    heartbeat: 心跳
    beacon: 信标
    twinkle: 星光
    scan: 扫描
    wipe: 擦除
    fire: 火焰
    sunrise: 日出
    clock: 时钟

title: Etek LED 驱动芯片
common:
  light: 灯
  indicator: 指示灯
  joined_light: 合并灯
  ring: 灯环
  logo: 标志灯
  led: "LED {number}"
  virtual_board: 虚拟板
  red: 红色
  green: 绿色
  blue: 蓝色
  white: 白色
  cold_white: 冷白
  warm_white: 暖白
  pixel: "第 {number} 个像素"
  detail: "{thing}，{detail}"
  single: 单色
  no_led: 未接 LED
  colors_right: 颜色全部正确
  back: *back
  skipped: "芯片测出有 {count} 路输出未接 LED，已跳过。"
  virtual_leds: "虚拟板上正在闪烁：{lit}"
  dark: 无
  checked_title: "{name} 已检查完毕"
  pull_up: 需要上拉到 3.3 V，切勿上拉到 5 V。
  virtual_digits: 虚拟显示屏要在设置完成后才能在卡片中看到。
  checked: "通过：{passed}。未通过：{failed}。无法测试：{untested}。"
  verdict_passed: 此芯片的表现符合本集成的预期。
  verdict_partly_passed: 就能够测试的部分而言，此芯片的表现符合本集成的预期。
  verdict_failed: 此芯片的表现与本集成的预期不完全相符。
  verdict_untested: 这次没有任何一项能够测试，因此没有结论。
  verdict_unfinished: 检查中途停止，因此没有结论。
  result_passed: "**{check}**：通过。{reason}"
  result_failed: "**{check}：未通过。** {reason}"
  result_untested: "**{check}**：无法测试。{reason}"
  check_power_on_read: 扫描识别
  check_power_on_read_passed: 复位后读到的内容与扫描所预期的一致。
  check_power_on_read_failed: 复位后读到的内容与预期不同，扫描时它可能被标上 (?)。
  check_reset_time: 复位时间
  check_reset_time_passed: 芯片在复位后及时就绪。
  check_reset_time_failed: 芯片在复位后未能及时就绪，断电恢复后灯可能不亮。
  check_wake_time: 唤醒时间
  check_wake_time_passed: 芯片在使能后及时就绪。
  check_wake_time_failed: 芯片在使能后未能及时就绪，可能漏掉第一条命令。
  check_shutdown_pin_time: 关断引脚
  check_shutdown_pin_time_passed: 芯片在 SDB 拉高后及时就绪。
  check_shutdown_pin_time_failed: 芯片在 SDB 拉高后未能及时就绪，可能漏掉第一条命令。
  check_fault_time: 故障检测速度
  check_fault_time_passed: 短暂等待与长时间等待检出的故障相同。
  check_fault_time_failed: 短暂等待与长时间等待后的读数互相矛盾，故障传感器可能不准。
  check_fault_duty: 调暗时的故障检测
  check_fault_duty_passed: 一半占空比与满占空比检出的故障相同。
  check_fault_duty_failed: 一半占空比与满占空比下的读数互相矛盾，灯调暗时故障传感器可能不准。
  check_fault_current: 小电流下的故障检测
  check_fault_current_passed: 最小电流与较大电流检出的故障相同。
  check_fault_current_failed: 最小电流与较大电流下的读数互相矛盾，LED 自检可能不准。
  check_bare_read: 扫描识别
  check_bare_read_passed: 读取时芯片没有给出数据，与扫描所预期的一致。
  check_bare_read_failed: 读取时芯片给出了数据，扫描会把它当作其他设备。
  check_key_data: 读取按键
  check_key_data_passed: 每次读数都有效，且没有按键按下。
  check_key_data_failed: 有读数无效，或显示第一个按键被按下。请勿触碰按键，并检查 DIO 线及其电阻。
  check_key_data_while_off: 显示关闭时读取按键
  check_key_data_while_off_passed: 每次读数都有效，且没有按键按下。
  check_key_data_while_off_failed: 有读数无效，或显示第一个按键被按下，显示关闭时按键可能失灵。
  untested_key_down: 有按键被按下。请松开后重新检查。
  untested_no_fault: 没有可供检出的故障。请拔下一个 LED，或在未接 LED 的输出上添加一个灯。
  untested_no_output: 芯片上没有灯，或电流预算连一路输出都不够。
  untested_no_shutdown_pin: SDB 没有接在 GPIO 线上。
  untested_low_limit: LED 电流上限不允许用更大的电流来对比。
  untested_slow_bus: 总线太慢，测不出这么短的时间。
  untested_unfinished: 芯片不再应答或被重新加载，其后的检查没有进行。
  readings: 在芯片下次重新加载之前，可通过它的**下载诊断信息**查看读数。
  send_in: "无论结果如何，该文件都对本项目有帮助。请在 GitHub 上提交一份公开的[电路板报告（Board report）]({url})并附上它。链接会填好芯片型号和以上结果。"
  nothing_to_send: 此芯片在虚拟板上，无需提交报告。
config:
  flow_title: "{name}"
  step:
    <<: *guide_steps
    user:
      title: 添加 Etek 芯片
      menu_options:
        scan: 扫描 I2C 总线，查找 ET6038、ET6034A 或 TM1929
        manual: 输入 ET6038、ET6034A 或 TM1929 的地址
        et6220: 连接 ET6220 显示屏、LED&KEY 板或 TM1638 等同类芯片
        join: 将多个灯合并为一个
    join:
      title: "合并灯{problem}"
      description: 效果、图案和提醒会像在同一个灯环或灯带上一样贯穿这些灯，无论它们在哪个芯片或设备上。每个灯仍可单独使用。
      data:
        name: 名称
        lights: 灯
      data_description:
        name: 合并灯的名称。
        lights: 按从第一个像素到最后一个像素的顺序。所有灯的类型必须相同，例如 RGB。
    et6220:
      title: 连接显示屏
      description: 其芯片使用 STB、CLK、DIO 三根线，不是 I2C，因此无法扫描。**成品板请用 3.3 V 供电**，或使用电平转换器。用 5 V 供电时它会把信号线上拉到 5 V，从而损坏树莓派或 ESP。
      data:
        <<: *hardware_data
        transport: 连接到
      data_description:
        <<: *hardware_help
        transport: SPI 占用的处理器时间比 GPIO 少。
    spi:
      title: 选择 SPI 设备
      description: |-
        片选接 STB，SCLK 接 CLK，MISO 接 DIO，MOSI 经 1 kΩ 电阻接 DIO。

        如果在树莓派上列表为空，请在 `config.txt` 中加入 `dtparam=spi=on` 并重启计算机。
      data:
        spi_device: SPI 设备
      data_description:
        spi_device: 点号后面的数字是片选。
    boot_flash:
      title: 这是计算机的启动存储器
      description: "在树莓派 5 上，{bus} 是存放引导程序的闪存芯片，不是排针。向它写入可能导致计算机无法启动。要使用排针，请在 `config.txt` 中加入 `dtparam=spi=on`，重启后选择 `/dev/spidev0.0`。只有这是其他计算机且该处确实接了显示屏时才继续。"
      submit: *continue
    gpio: &gpio_step
      title: 选择三条 GPIO 线
      description: 请填写 GPIO 编号，而不是排针上的位置。
      data:
        gpio_chip: *gpio_chip
        stb: STB
        clk: CLK
        dio: DIO
      data_description:
        gpio_chip: *gpio_chip_help
        stb: 选通线。
        clk: 时钟线。
        dio: "数据线。{pull_up}"
    esphome:
      title: 选择 ESPHome 设备
      description: 三个引脚在设备自己的配置中设置。
      data:
        bus: ESPHome 设备
      data_description:
        bus: 带有软件包 display.yaml 的设备。
    unencrypted: &unencrypted
      title: 此设备没有加密密钥
      description: *no_key
      submit: *continue
    silent: &silent
      title: 芯片没有应答
      description: 在 {bus} 上读取按键时没有应答。请检查电源和接线；如果这块电路板的 DIO 无法读取，可以继续，关闭“读取按键”后显示屏仍可使用。
      submit: *continue
    silent_board: &silent_board
      title: 电路板没有应答
      description: "{bus} 上没有应答，而这种电路板只要接线正确就一定会应答。请检查电源和三根线，然后重新开始。如果继续，它的按键将被关闭。"
      submit: *continue
    display:
      <<: *display_step
      description: |-
        芯片已应答。显示屏现在应显示 **{counted}**，即从左起依次数出每一位。{unseen}

        - **不亮**：请检查电源，并确认 STB、CLK、DIO 没有接反。
        - **笔段错乱或顺序不对**：请修改**显示屏接线**，打开**先试用这些设置**后提交。
    write_only_display:
      <<: *display_step
      description: |-
        芯片没有应答，因此“读取按键”已关闭。以后可以在其设置中开启。显示屏现在应显示 **{counted}**，即从左起依次数出每一位。{unseen}

        - **不亮**：请检查电源，并确认 STB、CLK、DIO 没有接反。
        - **笔段错乱或顺序不对**：请修改**显示屏接线**，打开**先试用这些设置**后提交。
    keyless_display:
      <<: *display_step
      description: |-
        此芯片没有按键，也无法应答。显示屏现在应显示 **{counted}**，即从左起依次数出每一位。{unseen}

        - **不亮**：请检查电源，并确认 STB、CLK、DIO 没有接反。
        - **笔段错乱或顺序不对**：请修改**显示屏接线**，打开**先试用这些设置**后提交。
    scan:
      title: 扫描总线
      description: 扫描只尝试这些芯片的八个地址，且不发送数据，不会干扰其他设备。
      data: *bus_data
      data_description: *bus_help
      submit: 扫描
    manual:
      title: "输入地址{problem}"
      data: *address_data
      data_description: *address_help
      sections:
        sdb: *sdb_section
    no_bus:
      title: 未找到 I2C 总线
      description: |-
        要在树莓派上启用 I2C，请在 `config.txt` 中加入 `dtparam=i2c_arm=on`，加载 `i2c-dev` 模块并重启计算机。容器还需要映射该设备。

        ESPHome 设备上的芯片不需要这些：给设备加上软件包 i2c.yaml，它就会出现在这里。

        在此之前，可以在虚拟板上试用全部功能：它在 0x3A 有一个 ET6038，在 0x23 有一个 ET6034A 或 TM1929。
      data: *address_data
      data_description: *address_help
    no_device_file:
      title: I2C 总线没有设备文件
      description: |-
        Linux 有 I2C 适配器，但没有对应的 `/dev/i2c-*` 文件。请加载 `i2c-dev` 内核模块。容器还需要映射该设备。

        ESPHome 设备上的芯片不需要这些：给设备加上软件包 i2c.yaml，它就会出现在这里。

        在此之前，可以在虚拟板上试用全部功能：它在 0x3A 有一个 ET6038，在 0x23 有一个 ET6034A 或 TM1929。
      data: *address_data
      data_description: *address_help
    reconfigure:
      title: 移动芯片
      description: 它的灯、实体和历史记录保持不变。
      data: *address_data
      data_description: *address_help
    system_bus: &system_bus
      title: 此总线属于计算机自身
      description: "{bus}（{name}）上通常是内存条、显示器、摄像头或电源芯片。只有确实在上面接了 LED 驱动芯片时才继续。"
      submit: *continue
    multiplexer: &multiplexer
      title: 此总线上有多路复用器
      description: "多路复用器后面的芯片也可能在 {bus} 上应答，但一旦使用其他通道就不再应答。对于这样的芯片，请重新开始并选择它所在的通道。只有芯片接在多路复用器之前时才继续。"
      submit: *continue
    pick:
      title: 选择芯片
      description: 以下设备在 {bus} 上有应答。标有 (?) 的尚未识别：可能是已在运行的芯片，也可能是其他设备。
      data:
        address: 芯片
      data_description:
        address: 型号、地址，以及 ADDR 引脚的接法。
    discovered:
      title: 添加 {model}
      description: 扫描 {bus} 时在 {address} 发现了一个设备，很可能是 {model}。
      submit: *continue
    discovered_bus:
      title: 查找 LED 驱动芯片
      description: "ESPHome 设备 {bus} 带有 I2C 软件包。要扫描它的总线吗？扫描只尝试这些芯片的八个地址，不发送数据，因此不会干扰其他设备。"
      submit: 扫描
    discovered_display:
      title: 添加显示屏
      description: "ESPHome 设备 {bus} 带有显示屏软件包。它的三个引脚上接的是什么？"
      data: *hardware_data
      data_description: *hardware_help
      submit: *continue
    expander: &expander
      title: 这可能是继电器板
      description: "从应答来看，{address} 处的设备像是 PCF8574 之类的 I/O 扩展器。确认它是否为 {model} 需要发送一个数据字节，而**这个字节会切换扩展器上的继电器**。只有确定它是 {model} 时才继续。"
      submit: *continue
    unidentified: &unidentified
      title: 此设备尚未识别
      description: "{address} 处有应答，但与刚上电的 {model} 不同。继电器板、显示屏和传感器也使用这个地址，而下一步会向它发送数据。只有确定它是 {model} 时才继续。"
      submit: *continue
    untestable: &untestable
      title: 此适配器无法预先探测
      description: "{bus} 无法在不发送数据的情况下找到 {model}。只有确定 {address} 处有该芯片时才继续。"
      submit: *continue
    chip:
      <<: *chip_step
      description: "{bus} 上 {address} 处的 {model} 已应答。"
    write_only_chip:
      <<: *chip_step
      description: "{bus} 上 {address} 处有设备应答，且与 {model} 相符。此芯片无法读取，因此始终无法确认其型号。只有电路板上确有该芯片时才继续。"
    current_lowered: *current_lowered
    unknown_resistor:
      title: 电流将低于设定值
      description: 此产品的电阻值未知，因此实际电流也未知。LED 电流上限将设为 **{limit} mA**，使芯片最高只到 127 档中的第 32 档。可以在芯片的设置中调高，但有损坏 LED 的风险。
      submit: *continue
  error:
    <<: [*place_errors, *driving_errors, *quantity_errors, *current_errors, *list_errors, *matrix_errors, *wiring_errors]
    no_display_node: "{field}：没有 ESPHome 设备带有软件包 display.yaml。请把它加入某个设备的配置并安装，并确认该设备已在 ESPHome 集成中。"
    no_shutdown_pin: "{field}：{model} 没有 SDB 引脚。请将线号留空。"
    board_model: "{field}：{board} 板使用的是 {model}。请选择该芯片，或选择其他电路板。"
    unknown_model: "{field}：“{value}”不是以下芯片之一：{known}。"
    empty_name: *empty_name
    nothing_found: 在 {bus} 上未找到芯片。请检查电源和接线，并确认 SDA 和 SCL 都没有被拉低。某些 USB 适配器无法找到 ET6034A 或 TM1929，请改为输入其地址。
    nothing_new: 在 {bus} 上找到的芯片都已设置。
    member_count: "{field}：请选择 2 到 {limit} 个灯。"
    repeated_light: "{field}：{light} 出现了两次。"
    not_joinable: "{field}：{light} 不是 ET6038、ET6034A 或 TM1929 上的灯。"
    joined_light: "{field}：{light} 本身就是合并灯。请用“重新配置”把其他灯加入其中。"
    already_joined: "{field}：{light} 已是“{name}”的一部分。请先用“重新配置”将其移出。"
    mixed_kinds: "{field}：{first} 与 {second} 的类型不同。所有灯的像素必须由相同的 LED 组成。"
  create_entry:
    default: |-
      要在仪表盘上查看，请添加卡片 **Etek LED 驱动芯片**。如果列表中还没有它，请刷新页面。

      现成的自动化位于**设置 > 自动化与场景 > 蓝图**：“Etek: Status light”、“Etek: show a sensor as progress on a ring”、“Etek: one key switches and dims a light”和“Etek: notify on an LED fault”。
    no_lights: |-
      此芯片还没有灯。请在集成页面选择**识别空闲输出**，看着 LED 闪烁来找出它们；如果已知输出编号，也可以选择**添加灯**。

      要在仪表盘上查看，请添加卡片 **Etek LED 驱动芯片**。如果列表中还没有它，请刷新页面。

      现成的自动化位于**设置 > 自动化与场景 > 蓝图**：“Etek: Status light”、“Etek: show a sensor as progress on a ring”、“Etek: one key switches and dims a light”和“Etek: notify on an LED fault”。
  abort:
    already_configured: 此芯片已设置。
    node_removed: 此设备已不在 ESPHome 集成中。
    watching: ESPHome 设备一旦带有本集成的软件包，就会出现在已发现的设备中。
    already_in_progress: 此芯片正在设置中。
    reconfigure_successful: *reconfigured
options:
  step:
    init:
      title: "芯片设置{problem}"
      description: 目前最大亮度时每路输出为 {full} mA。
      data:
        <<: *current_data
        budget_ma: 总电流上限
        at_stop: *at_stop
      data_description:
        <<: *current_help
        budget_ma: 所有 LED 合计的最大电流。超过时全部按同一比例调暗。0 表示不限制。
        at_stop: *at_stop_help
      sections:
        faults:
          name: LED 故障
          data:
            fault_checks: 每次轮询时检查 LED
            open_threshold_mv: 开路阈值
            short_threshold_mv: 短路阈值
          data_description:
            fault_checks: 无论是否开启，自检都可使用。
            open_threshold_mv: 输出电压低于此值即视为开路。数值越高越灵敏。
            short_threshold_mv: 输出电压与芯片 VDD 之差小于此值即视为短路。数值越高越灵敏。
        sdb: *sdb_section
        advanced:
          name: 高级
          data:
            <<: *register_data
            poll_interval_s: 轮询间隔
          data_description:
            <<: *register_help
            poll_interval_s: 多久检查一次芯片；如果它曾掉电，则予以恢复。
    display:
      title: "显示屏设置{problem}"
      data:
        source_entity: 要显示的实体
        captions: 标注
        show_unit: 显示单位
        clock_format: 时钟
        blink_colon: 时钟冒号闪烁
        <<: *display_data
        at_stop: *at_stop
      data_description:
        source_entity: 选择后，“内容”会设为“实体”。
        captions: 为每个实体填一个简短的词，用逗号分隔，例如：In, Out。第一个用于上面的实体，其余依次用于“轮流显示”中的实体。要跳过某个实体，只填它的逗号即可。数码管无法显示汉字。
        show_unit: 数字之外还有空位时显示，例如 21°C 或 45%。
        clock_format: 也用于实体的时间。24 小时制时日期为日在前，12 小时制时为月在前。
        blink_colon: 冒号（或代替它的小数点）在每秒的前半秒点亮。
        <<: *display_help
        at_stop: *at_stop_help
      sections:
        turns:
          name: 轮流显示
          data:
            more_entities: 更多实体
            with_clock: 时钟也参与轮流
            turn_s: 每项显示时长
          data_description:
            more_entities: 排在上面的实体之后。不可用或未知的实体会被跳过。
            with_clock: 排在最后一个实体之后。
            turn_s: 较长的文本会显示到滚动完为止。
        wiring: *wiring_section
        timing:
          name: 时间
          data:
            hold_ms: 长按时间
            multi_press_ms: 连按间隔
            scroll_ms: 滚动间隔
          data_description:
            hold_ms: 按键按下达到此时长即为长按，而非单击。
            multi_press_ms: 等待下一次按下的时长。设为 0 时，每次都是单击，在松开时报告。
            scroll_ms: 长文本在每个位置停留的时长。
    join:
      title: "合并灯设置{problem}"
      description: 每个成员保留自己的亮度曲线和白平衡。用“重新配置”可更改成员。
      data:
        transition_s: *transition
        effect_speed: *effect_speed
        resume_effect: *resume
      data_description:
        transition_s: *transition_help
        effect_speed: *effect_speed_help
        resume_effect: *resume_help
    current_lowered: *current_lowered
  error:
    <<: [*quantity_errors, *current_errors, *line_errors, *list_errors, *matrix_errors, *wiring_errors]
    caption_count: "{field}：标注（{count} 个）多于要显示的实体（{entities} 个）。请删除标注或添加实体。时钟没有标注，重复选择的实体只算一个。"
    caption_too_long: "{field}：“{value}”需要 {count} 位，但显示屏只有 {digits} 位。请缩短它，或用逗号分隔两个标注。"
    caption_character: "{field}：七段数码管无法显示“{value}”中的“{character}”。请使用字母 A 到 Z 和数字。"
config_subentries:
  guided:
    entry_type: 识别
    initiate_flow:
      user: 识别空闲输出
    step:
      <<: *guide_steps
      current_lowered: *current_lowered
    error:
      <<: [*bus_errors, *line_errors, *driving_errors]
    abort:
      mapped: "已添加 {count} 个灯。"
      partly_mapped: "已添加 {count} 个灯。其余的未添加，因为它们的输出在此期间已被其他灯占用。"
      removed: 此芯片已被删除。
      none_free: 所有输出都已属于某个灯。请先删除想要重新识别的灯。
      not_loaded: 芯片目前未被驱动。请在它加载后重试。
  indicator:
    entry_type: 指示灯
    initiate_flow:
      user: 添加指示灯
      reconfigure: 编辑指示灯
    step:
      user:
        <<: *indicator_step
        title: 添加指示灯
      reconfigure:
        <<: *indicator_step
        title: 编辑指示灯
    error:
      <<: *matrix_errors
      too_long: *too_long
      broken_text: *broken_text
      empty_name: *empty_name
      led_in_use: 该 LED 已被“{indicator}”使用。
    abort:
      reconfigure_successful: *reconfigured
  light:
    entry_type: 灯
    initiate_flow:
      user: 添加灯
      reconfigure: 编辑灯
    step:
      user:
        <<: *light_step
        title: "添加灯{problem}"
      reconfigure:
        <<: *light_step
        title: "编辑灯{problem}"
      current_lowered: *current_lowered
    error:
      <<: [*quantity_errors, *list_errors]
      empty_name: *empty_name
      output_in_use: "{field}：输出 {output} 已被“{light}”使用。"
      output_count: "{field}：这种灯的每个像素需要 {width} 路输出，但列表中有 {count} 路。"
      kelvin_order: "{field}：其色温必须低于冷白。"
    abort:
      reconfigure_successful: *reconfigured
selector:
  at_start:
    options:
      previous: 保持原状
      "off": 关闭
      "on": 开启
  at_stop:
    options:
      keep: 保持 LED 不变
      "off": 关闭 LED
  board:
    options:
      custom: 其他电路板或裸芯片
      led_and_key: LED&KEY（8 位、8 个 LED、8 个按键）
      qyf: QYF-TM1638（8 位、16 个按键）
  clock_format:
    options:
      "24": 24 小时制
      "12": 12 小时制
  color:
    choices:
      yaml: YAML
      text: 文本
      color_picker: 取色器
  color_order:
    options:
      rgb: 红、绿、蓝
      rbg: 红、蓝、绿
      grb: 绿、红、蓝
      gbr: 绿、蓝、红
      brg: 蓝、红、绿
      bgr: 蓝、绿、红
  content:
    options:
      text: 留空，直到收到文本
      clock: 时钟
  colors:
    choices:
      yaml: YAML
      text: 文本
      color_pickers: 取色器
    fields:
      color:
        name: 颜色
        description: 白光 LED 只显示它的明暗。
      pixels:
        name: 像素
        description: 从 1 起计，如 3 或 1-4。留空则此颜色与其他颜色轮流沿灯循环使用。
        overview_label: "像素 {value}"
  curve:
    options:
      cie: 视觉均匀（CIE 明度）
      linear: 线性
      gamma: 伽马
  duration:
    choices:
      duration_picker: 选择器
      text: 文本
  effect:
    options: *effects
  grids:
    options:
      "4": 4 条
      "5": 5 条
      "6": 6 条
      "7": 7 条
  kind:
    options:
      mono: 单色（1 路输出）
      cct: 冷白和暖白（2 路输出）
      rgb: RGB（3 路输出）
      rgbw: RGB 和白光（4 路输出）
      rgbww: RGB、冷白和暖白（5 路输出）
  layout:
    options:
      rgb: 每个 RGB LED 一个灯
      mono: 每路输出一个灯
      ring: 所有 RGB LED 组成一个灯环
      guided: 看着 LED 闪烁来识别
      none: 无
      dsgw210: 东胜 DSGW-210 的灯环（TM1929）
      futurehome: Futurehome Smarthub II 的标志灯（TM1929）
  oscillator_mhz:
    options:
      "1": 1 MHz
      "2": 2 MHz
      "4": 4 MHz
      "8": 8 MHz
  polarity:
    options:
      common_cathode: 共阴
      common_anode: 共阳
  segments:
    choices:
      yaml: YAML
      grids: 位线
    fields:
      grid:
        name: 位线
        description: 它的 GR 编号。
        overview_label: "GR{value}"
      segments:
        name: 段线
        description: 要点亮的 SG 编号，如 1-6 或 1, 4, 12。
        overview_label: "SG {value}"
  spread_spectrum:
    options:
      "off": 关闭
      2000us: 周期 2 ms
      1000us: 周期 1 ms
  supply_voltage:
    options:
      3v3: 3.3 V
      5v: 5 V
  threshold_mv:
    options:
      "100": 0.1 V
      "200": 0.2 V
      "300": 0.3 V
      "400": 0.4 V
      "600": 0.6 V
      "800": 0.8 V
  transport:
    options:
      spi: SPI（推荐）
      gpio: 三条 GPIO 线
      esphome: ESPHome 设备
      virtual: 虚拟板
issues:
  member_changed:
    title: "{name} 暂时缺少 {lights}"
    description: 此合并灯的一个成员已变为另一种类型，其余成员已依次补位。请改回其类型，或在合并灯上选择“重新配置”，去掉该成员后保存。
  member_removed:
    title: "{name} 失去了 {lights}"
    description: 此合并灯的一个成员已被删除，其余成员已依次补位。请在合并灯上选择“重新配置”，直接保存或加入另一个灯；也可以删除此合并灯。
  other_adapter:
    title: "{name} 的总线现在是另一个适配器"
    fix_flow: &place_repair
      step:
        bus:
          title: 总线已改变
          description: |-
            此芯片是在 `{was}` 上设置的，但 {path} 现在是 `{now}`。内核更新或在另一台计算机上恢复备份后会出现这种情况。尚未向该处发送任何数据。

            请确认总线，或另选一条。系统会先查找芯片；它的灯、实体和历史记录保持不变。
          data: *address_data
          data_description: *address_help
        gpio:
          <<: *gpio_step
          title: &other_gpio_chip GPIO 芯片已改变
          description: &gpio_changed |-
            此芯片是在 `{was}` 上设置的，但 {path} 现在是 `{now}`。内核更新或在另一台计算机上恢复备份后会出现这种情况。尚未向该处发送任何数据。

            请确认或更改 GPIO 芯片和接线。提交后会立即驱动这些线。实体和历史记录保持不变。
        sdb:
          title: *other_gpio_chip
          description: *gpio_changed
          data: *sdb_data
          data_description:
            sdb_chip: *gpio_chip_help
            sdb_line: GPIO 编号，不是排针上的位置。
        system_bus: *system_bus
        multiplexer: *multiplexer
        expander: *expander
        unidentified: *unidentified
        untestable: *untestable
        unencrypted: *unencrypted
        silent: *silent
        silent_board: *silent_board
      error:
        <<: *place_errors
        further: "{messages}"
      abort:
        removed: 此芯片已被删除。
  other_gpio_chip:
    title: "{name} 的 GPIO 芯片已改变"
    fix_flow: *place_repair
  no_bus:
    title: "{name} 的总线已不存在"
    description: *no_bus
  no_device_file:
    title: "{name} 的总线没有设备文件"
    description: *no_device_file
  no_device:
    title: "{name} 的 GPIO 或 SPI 设备已不存在"
    description: *no_device
  no_permission:
    title: 无权访问 {name}
    description: *no_permission
  wrong_identity:
    title: "{name} 的地址上是另一个设备在应答"
    description: "{address} 处的设备不是 {model}，因此不会对它进行任何操作。请检查接线，或选择“重新配置”为芯片指定新地址。"
  address_held:
    title: "{name} 的地址被内核驱动占用"
    description: "{bus} 上的 {address} 已被内核驱动占用，因此不会对它进行任何操作。请移除该驱动的设备树覆盖，或将芯片改到其他地址。"
  line_held:
    title: "{name} 的一条线被占用"
    description: "{bus} 的 {line} 号线已被 `{owner}` 占用。请释放它，或将导线改接到另一条线。"
  node_offline:
    title: "ESPHome 设备 {name} 已离线"
    description: *node_offline
  node_removed:
    title: "{name} 所在的 ESPHome 设备已被移除"
    description: *node_removed
  no_package:
    title: "{name} 所在的 ESPHome 设备缺少软件包"
    description: *no_package
  node_protocol:
    title: "{name} 所在的 ESPHome 设备使用未知的协议版本"
    description: *node_protocol
  node_unencrypted:
    title: "{name} 没有加密密钥"
    description: *no_key
entity:
  binary_sensor:
    open_circuit:
      name: 开路
    short_circuit:
      name: 短路
  button:
    check_board:
      name: 检查芯片兼容性
    dismiss_alerts:
      name: 消除提醒
    self_test:
      name: LED 自检
  event:
    key:
      name: 按键 {number}
      state_attributes:
        event_type:
          state:
            press_start: 按下
            press_end: 松开
            single_press: 单击
            multi_press: 连按
            long_press_start: 长按开始
            long_press_end: 长按结束
  number:
    brightness_limit:
      name: 亮度上限
    effect_speed:
      name: *effect_speed
  select:
    content:
      name: 内容
      state:
        text: 文本
        clock: 时钟
        entity: 实体
  text:
    text:
      name: 文本
      state_attributes: &message_attributes
        alerts:
          name: 提醒
  light:
    display:
      name: 显示屏
      state_attributes: *message_attributes
    led:
      state_attributes:
        alerts:
          name: 提醒
        dismissed_alerts:
          name: 已消除的提醒
        calibrating:
          name: 正在校准
        lights:
          name: 成员灯
        missing_lights:
          name: 缺失的灯
        effect:
          state:
            "off": 关闭
            <<: *effects
  sensor:
    estimated_current:
      name: 估算电流
    bus_errors:
      name: 总线错误
    recoveries:
      name: 恢复次数
services:
  set_pixels:
    name: 设置像素
    description: 为灯的各个像素分别设置颜色。
    sections: &action_sections
      additional_fields:
        name: 其他选项
    fields:
      colors:
        name: 颜色
        description: "这些颜色沿灯循环使用。文本写法：red, blue。YAML 中还可以每个要更改的像素写一行，从 1 起计（3: blue）。颜色可以是英文名称、off、十六进制代码（YAML 中需加引号），或为像素的每个 LED 给出一个 0 到 255 的数。"
      brightness_pct: &brightness_pct_field
        name: 亮度
        description: 留空则使用“其他选项”中的亮度值；两者都留空则保持不变。
      brightness: &brightness_field
        name: 亮度值
        description: 1 到 255，用于代替百分比。
      transition: &transition_field
        name: 过渡时间
        description: 变化所用的时间。
  show_progress:
    name: 显示进度
    description: 按比例点亮灯环或灯带。最后一个像素部分点亮。
    sections: *action_sections
    fields:
      progress:
        name: 进度
        description: 灯环点亮的比例，0 到 100 %。
      rgb_color:
        name: 颜色
        description: 留空则保持不变。
      brightness_pct: *brightness_pct_field
      brightness: *brightness_field
      transition: *transition_field
  show_alert:
    name: 显示提醒
    description: 覆盖一个灯或指示灯的显示，即使它已关闭。提醒结束后，灯恢复显示自己的状态。
    sections: *action_sections
    fields:
      color: &color_field
        name: 颜色
        description: 留空则为白色。没有彩色的灯显示其白光。
      effect:
        name: 效果
        description: 留空则常亮。指示灯只能使用闪烁或信标效果。
      pixels: &pixels_field
        name: 像素
        description: 要覆盖的像素，从 1 起计，如 1-4 或 12, 1, 2。留空则为全部。
      brightness_pct: &alert_brightness_field
        name: 亮度
        description: 留空则使用“其他选项”中的亮度值；两者都留空则为最亮。
      brightness: *brightness_field
      duration:
        name: 时长
        description: 最长 31 天（744 小时）。文本以秒计，或带单位（如 5 分钟、2 天）。留空则一直显示，直到被清除。
      priority: &priority_field
        name: 优先级
        description: 0 到 100，留空则为 50。显示优先级最高的提醒；相同时显示最新的。
      alert_id:
        name: 提醒 ID
        description: 用于清除它的名称。它会替换 ID 相同的提醒。
      while_on: &while_on_field
        name: 随此实体开启
        description: 此实体被关闭或删除时，提醒随之结束。自动化可以填写它自己，这样就不会遗留提醒。
      unless_dismissed:
        name: 已消除则不显示
        description: 用于反复发送且设置了“随此实体开启”的提醒。一旦被消除，它便不再显示，直到其 ID 被清除。
  show_countdown:
    name: 显示倒计时
    description: 用一个逐渐熄灭的提醒覆盖灯环或灯条，按给定时长或跟随计时器。
    sections: *action_sections
    fields:
      duration:
        name: 时长
        description: 最长 31 天（744 小时）。文本以秒计，或带单位（如 5 分钟、2 天）。此项与计时器二选一。
      timer:
        name: 计时器
        description: 正在运行或已暂停的计时器。倒计时随它暂停、变化和结束。
      color: *color_field
      pixels: *pixels_field
      brightness_pct: *alert_brightness_field
      brightness: *brightness_field
      priority: *priority_field
      alert_id:
        name: 提醒 ID
        description: 用于清除它的名称。留空则为“countdown”或计时器的实体 ID。
      while_on: *while_on_field
  clear_alert:
    name: 清除提醒
    description: 结束一个灯或显示屏的某个或全部提醒、倒计时和消息。
    fields:
      alert_id:
        name: 提醒 ID
        description: 留空则全部结束。
  identify_output:
    name: 定位输出
    description: 使一路输出闪烁，无论它是否属于某个灯，以便看出上面接的是哪个 LED。仅供管理员和自动化使用。
    fields:
      device_id:
        name: 芯片
        description: ET6038、ET6034A 或 TM1929。
      output:
        name: 输出
        description: OUT 编号：ET6038 为 1 到 36，ET6034A 为 0 到 15，TM1929 为 0 到 17。
      duration:
        name: 时长
        description: 闪烁多久，0.5 到 60 秒。
  show_text:
    name: 显示文本
    description: 在显示屏上暂时显示一段文本，然后恢复原来的内容。
    sections: *action_sections
    fields:
      text:
        name: 文本
        description: 最多 255 个字符。显示不下时会滚动。
      duration:
        name: 时长
        description: 最长一天。留空则为 5 秒，或文本滚动一遍所需的时间；若给出了 ID，则一直显示，直到被清除。
      priority: *priority_field
      alert_id:
        name: 提醒 ID
        description: 用于清除它的名称。有 ID 的消息在重启后仍然保留，并在更高优先级的消息结束后重新显示。
  set_segments:
    name: 设置笔段
    description: 点亮显示屏矩阵中的任意 LED，直到下次设置其文本或内容。
    fields:
      segments:
        name: 笔段
        description: 要点亮的 LED，其余的熄灭。YAML 中从 GR1 起每条位线一项：SG 编号的列表，或最低位为 SG1 的数。
exceptions:
  <<: [*bus_errors, *device_errors, *quantity_errors]
  line_held: "{bus} 的 {line} 号线已被“{owner}”占用。请释放它，或另选一条线。"
  line_range: "{bus} 没有 {line} 号线，其线号为 0 到 {last}。"
  spi_mode: *spi_mode
  not_whole: *not_whole
  not_a_display: "{target} 不支持 {action}：它属于没有显示屏的 I2C 芯片或合并灯。请选择显示屏的“文本”实体。"
  not_an_indicator: "{target} 不支持 {action}，该动作用于 ET6038、ET6034A 或 TM1929 上的灯，或指示灯。要在数码管上显示文字，请使用 etek_led.show_text。"
  not_a_light: "{target} 不支持 {action}，该动作用于 ET6038、ET6034A 或 TM1929 上的灯。请选择其中一个灯。"
  entity_disabled: "{action} 需要通过 {target}（{entity_id}）执行，但它已被禁用。请先启用它。"
  no_reply: "{bus} 上的显示屏没有应答。请检查电源和接线；如果其 DIO 无法读取，请在其设置中关闭“读取按键”。"
  not_virtual: 此操作只适用于虚拟板上相应的芯片。
  unknown_key: 此显示屏没有按键 {number}。
  no_source_entity: 请先在“{name}”的设置中选择要显示的实体。
  grid_count: "{field}：列表用到了第 {count} 条位线，但此显示屏只扫描 {grids} 条位线。"
  bad_segments: "{field}：“{value}”不适用于位线 {grid}。请给出取自 {known} 的段线列表，或一个只有这些段线对应的二进制位为 1 的数。"
  stopped: *stopped
  not_calibrating: 此灯在这里的校准已结束。
  unexpected: *unexpected
  too_long: *too_long
  broken_text: *broken_text
  unknown_output: "{field}：没有 {prefix}{output}。{prefix} 编号为 {known}。"
  unknown_effect: "{field}：此灯没有“{effect}”效果。可选：{known}。"
  pixel_count: "{field}：{entity_id} 至少需要 1 个颜色，至多 {pixels} 个（每个像素一个），但列表中有 {count} 个。"
  repeated_pixel: "{field}：像素 {value} 出现了两次。每个像素只能列出一次。"
  single_pixel: "{field}：{entity_id} 没有像素“{value}”。它只有一个像素，因此请不要指定像素。"
  unknown_pixel: "{field}：{entity_id} 没有像素“{value}”。其像素从 1 计到 {pixels}，也可以用 1-3 这样的范围指定多个。"
  bad_color: "{field}：“{value}”不是此灯可用的颜色。请给出 {width} 个 0 到 255 的数，或 off；彩色灯也接受英文颜色名称或加引号的十六进制代码。"
  no_colors: "颜色 (rgb_color)：{entity_id} 不是彩色灯。请不要指定颜色。"
  no_outputs: "芯片 (device_id)：“{name}”是显示屏或合并灯，没有可定位的输出。"
  no_member: 被合并的灯都不可用。
  bad_part: “{value}”不是此灯的成员能显示的内容。请给出 off，或 1 到 255 的亮度、颜色（如果灯有颜色）以及可选的效果。
  takes_no_alerts: "{entity_id} 不是已加载的 Etek 芯片上的灯或显示屏，因此没有可消除的提醒。"
  too_many_alerts: "{entity_id} 已有 {limit} 个提醒，达到上限。请清除一些，或重复使用某个提醒 ID。"
  empty_alert_id: "{field}：ID 为空。请输入一个，或去掉此字段。"
  missing_field: "{field}：缺少此必填字段。"
  empty_choice: "{field}：切换输入方式时，原来的值不会带过来。请填写当前所选的方式，或切换回去。"
  no_value: "{field}：给出了此字段，但没有值。"
  unknown_field: "此动作没有“{value}”字段，可用的字段为 {known}。"
  no_target: 此动作需要一个目标，例如实体、设备或区域。
  bad_target: "{field}：“{value}”不是有效的目标。"
  not_a_text: "{field}：“{value}”是列表或映射，而这里需要一段文本。"
  not_a_boolean: "{field}：“{value}”既不是 true 也不是 false。"
  not_an_entity: "{field}：“{value}”不是单个实体的 ID。"
  not_a_timer: "{field}：{entity_id} 不是计时器。"
  not_a_matrix: "{field}：“{value}”不是每条位线一项的列表。"
  unreadable_list: *unreadable_list
  repeated_output: *repeated_output
  brightness_range: "{field}：“{value}”超出范围，最小为 1，最大为 255。"
  zero_brightness: "{field}：亮度为 0 % 时什么也不会显示，请给出更大的值，或将颜色设为 off。"
  two_brightnesses: "{field}：此百分比与亮度值 (brightness) 只能二选一。"
  duration_or_timer: 请给出时长或计时器，二者选一。
  not_on: "随此实体开启 (while_on)：{entity_id} 未开启，提醒会立即结束。"
  unknown_timer: "计时器 (timer)：没有计时器 {entity_id}。"
  timer_idle: "计时器 (timer)：{entity_id} 未在运行。请先启动它。"
