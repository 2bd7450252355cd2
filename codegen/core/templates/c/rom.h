{%- let id = self::rom_id(model) -%}
{%- let prefix = format!("LCDKIT_ROM_{}", id.to_uppercase()) -%}
{%- let rom = model.rom -%}
/** The ROM {{ self::comment(rom.name) }}. */
struct lcdkit_rom_{{ id }}_ {
    lcdkit_rom head;
    {%- if !rom.ranges.is_empty() %}
    uint32_t ranges[{{ rom.ranges.len() }}];
    {%- endif %}
    {%- if !rom.pairs.is_empty() %}
    uint16_t pairs[{{ rom.pairs.len() }}][3];
    {%- endif %}
};
LCDKIT_CONSTANT_(struct lcdkit_rom_{{ id }}_, lcdkit_tables_{{ id }}_, ) = {
    {1, {{ rom.ranges.len() }}, {{ rom.pairs.len() }}},
    {%- if !rom.ranges.is_empty() %}
    {
        {%- for line in rom.ranges.chunks(7) %}
       {% for range in line %} {{ "{:#010X}"|format(range) }},{% endfor %}
        {%- endfor %}
    },
    {%- endif %}
    {%- if !rom.pairs.is_empty() %}
    {
        {%- for line in rom.pairs.chunks(5) %}
       {% for pair in line %} {{ self::braces(pair.iter()) }},{% endfor %}
        {%- endfor %}
    },
    {%- endif %}
};
#define {{ prefix }}_TABLES_ (&lcdkit_tables_{{ id }}_.head)
#define {{ prefix }}_LACKS_ {{ self::lacks(model.spec) }}
#define {{ prefix }}_LACKS_BACKSLASH_ {{ u8::from(!self::has(model.spec, 92)) }}
#define {{ prefix }}_CHART_
{%- for line in rom.chart.chunks(8) %} \
    {{ self::literal((line.join("\n") + "\n").as_bytes()) }}
{%- endfor %}
{%- for (character, codes) in self::characters(model) %}
#define {{ prefix }}_{{ self::code_point(character.clone()) }} {{ self::octal(codes) }} /* {{ self::comment(&character.to_string()) }} */
{%- endfor %}
