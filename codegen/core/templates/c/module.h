{%- let name = model.about.c_name() -%}
{%- let prefix = self::prefix(model.about) -%}
{%- let spec = model.spec -%}
{%- let limits = model.limits -%}
/** {{ self::summary(model.about) }} */
{%- let tape = self::tape(model) %}
struct lcdkit_{{ own }}whole_{{ name }}_ {
    lcdkit_module module;
    lcdkit_dialect dialect;
    uint8_t tape[{{ tape.len() }}][4];
};
LCDKIT_STORED_(struct lcdkit_{{ own }}whole_{{ name }}_, lcdkit_{{ own }}module_{{ name }}_, ) = { {
    LCDKIT_COMPILED_, {{ spec.columns }}, {{ spec.rows }}, {{ spec.controllers }}, {{ spec.lines }}, {{ spec.i2c_address }}, {{ spec.runs.len() }}, {{ spec.steps.len() }}, {{ spec.contrast }}, {{ spec.contrast_max }}, {{ spec.i2c_max_khz }}, {{ spec.setup_ns }}, {{ spec.high_ns }}, {{ spec.read_high_ns }}, {{ spec.low_ns }},
    {{ self::braces(spec.ascii.iter()) }},
    {{ self::runs(spec) }},
    { {%- for waits in spec.waits %}{{ self::braces(waits.iter()) }}{% if !loop.last %},
     {% endif %}{% endfor -%} },
    {{ self::steps(model) }},
}, {{ self::dialect(model.dialect) }}, {
{%- for line in tape.chunks(5) %}
   {% for entry in line %} {{ entry }},{% endfor %}
{%- endfor %}
} };
{%- if self.may_alias() %}
#define lcdkit_{{ own }}module_{{ name }} (lcdkit_{{ own }}module_{{ name }}_.module)
{%- endif %}
#define {{ prefix }}_MODULE_ (&lcdkit_{{ own }}module_{{ name }}_.module)
{%- if self.has_protocol() %}
struct lcdkit_{{ own }}judged_{{ name }}_ {
    lcdkit_limits limits;
    lcdkit_protocol protocol;
    lcdkit_opcodes opcodes[{{ model.protocol.opcodes.len().max(1) }}];
    uint8_t action_count;
    lcdkit_action script[{{ self::script(model).len() }}];
};
LCDKIT_IN_RAM_(struct lcdkit_{{ own }}judged_{{ name }}_, lcdkit_{{ own }}limits_{{ name }}_, ) = { {
    LCDKIT_COMPILED_,
{%- else %}
LCDKIT_CONSTANT_(lcdkit_limits, lcdkit_limits_{{ name }}, ) = {
    1,
{%- endif %} {{ limits.extended }}, {{ limits.reference_khz }}, {{ self::braces(limits.profile_khz.iter()) }}, {{ limits.fastest_khz }}, {{ limits.instruction_ns }}, {{ limits.data_ns }}, {{ limits.clear_ns }}, {{ limits.power_on_ns }}, {{ self::braces(limits.wake_ns.iter()) }}, {{ limits.flag_delay_ns }},
    {{ self::bus_limits(limits.write) }}, {{ self::bus_limits(limits.read) }},
{%- if self.has_protocol() %}
}, {{ self::protocol(model.protocol) }}, {{ model.script.len() }}, {
{%- for action in self::script(model) %}
    {{ action }},
{%- endfor %}
} };
#define {{ prefix }}_LIMITS_ (&lcdkit_{{ own }}limits_{{ name }}_.limits)
{%- else %}
};
#define {{ prefix }}_LIMITS_ (&lcdkit_limits_{{ name }})
{%- endif %}
#define {{ prefix }}_ROM_(part) LCDKIT_ROM_{{ self::rom_id(model)|upper }}_##part
#define {{ prefix }}_NAME "{{ model.about.name }}"
#define {{ prefix }}_COLUMNS {{ spec.columns }}
#define {{ prefix }}_ROWS {{ spec.rows }}
#define {{ prefix }}_CELLS {{ spec.cells() }}
#define {{ prefix }}_CONTROLLERS {{ spec.controllers }}
{%- for fact in model.about.facts %}
{%- for constant in fact.constants %}
#define {{ prefix }}_{{ constant.name }} {% if constant.value < 0 %}({{ constant.value }}){% else %}{{ constant.value }}{% endif %}
{%- endfor %}
{%- endfor %}
