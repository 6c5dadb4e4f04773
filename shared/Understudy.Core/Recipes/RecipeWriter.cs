using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Understudy.Recipes;

/// <summary>
/// Writes a recipe as JSON. Fixed defaults are spelled out, so that a stored recipe keeps its meaning.
/// </summary>
internal static class RecipeWriter
{
    public static string ToJson(Recipe recipe, bool indented = true)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions
        {
            Indented = indented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            Write(json, recipe);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void Write(Utf8JsonWriter json, Recipe recipe)
    {
        json.WriteStartObject();
        if (recipe.Input != new InputSpec())
        {
            WriteInput(json, recipe.Input);
        }

        if (recipe.Objective is { } objective)
        {
            json.WritePropertyName("objective");
            WriteObjective(json, objective, isTerm: false);
        }

        WriteConstraint(json, recipe.Constraint);
        json.Whole("deletions", recipe.Deletions);
        json.Text("algorithm", Names.Of(recipe.Algorithm));
        json.Number("epsilon", recipe.Epsilon);
        json.WriteBoolean("rehearse", recipe.Rehearse);
        json.Text("reference", recipe.Reference == int.MaxValue ? "all" : null);
        json.Whole("reference", recipe.Reference == int.MaxValue ? null : recipe.Reference);
        json.Text("solver", recipe.Solver is { } solver ? Names.Of(solver) : null);
        json.Whole("seed", recipe.Seed);
        json.WriteEndObject();
    }

    private static void WriteInput(Utf8JsonWriter json, InputSpec input)
    {
        json.WriteStartObject("input");
        json.Text("format", input.Format);
        if (input.Header is { } header)
        {
            json.WriteBoolean("header", header);
        }

        json.Text("id", input.Id);
        json.Text("separator", input.Separator?.ToString());
        json.Text("decimal", input.Decimal?.ToString());
        json.Text("encoding", input.Encoding);
        json.Text("sheet", input.Sheet);
        json.Whole("skip", input.Skip);
        json.WriteEndObject();
    }

    private static void WriteObjective(Utf8JsonWriter json, ObjectiveSpec objective, bool isTerm)
    {
        bool Takes(string option) =>
            RecipeSchema.Objectives.TryGetValue(objective.Type, out var options) && options.Contains(option);

        json.WriteStartObject();
        json.Text("type", objective.Type);
        json.List("columns", objective.Columns, json.WriteStringValue);
        json.Text("column", objective.Column);
        json.Text("separator", objective.Separator);
        json.Text("metric", Takes("metric") && objective.Metric is { } metric ? Names.Of(metric) : null);
        json.Text("scale", objective.Standardize ? "standard" : null);
        json.Text("curve", Takes("curve") ? Names.Of(objective.Curve) : null);
        json.Number("bandwidth", objective.Bandwidth);
        json.Number("alpha", Takes("alpha") ? objective.Alpha : null);
        json.Number("redundancy", Takes("redundancy") ? objective.Redundancy : null);
        json.List("terms", objective.Terms, term => WriteObjective(json, term, isTerm: true));
        json.Number("weight", isTerm ? objective.Weight : null);
        json.WriteEndObject();
    }

    private static void WriteConstraint(Utf8JsonWriter json, ConstraintSpec constraint)
    {
        if (constraint is { Size: null, Quotas.Count: 0, Slots: null, Forest: null })
        {
            return;
        }

        json.WriteStartObject("constraint");
        json.Whole("size", constraint.Size);
        json.List("quotas", constraint.Quotas, quota => WriteQuota(json, quota));
        if (constraint.Slots is { } slots)
        {
            json.WriteStartObject("slots");
            json.Text("column", slots.Column);
            json.Text("separator", slots.Separator);
            json.Whole("each", slots.Each);
            json.WriteEndObject();
        }

        if (constraint.Forest is { } forest)
        {
            json.WriteStartObject("forest");
            json.Text("from", forest.From);
            json.Text("to", forest.To);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteQuota(Utf8JsonWriter json, QuotaSpec quota)
    {
        json.WriteStartObject();
        json.Text("column", quota.Column);
        json.Whole("each", quota.Each);
        if (quota.Except.Count > 0)
        {
            json.WriteStartObject("except");
            foreach (var (group, most) in quota.Except)
            {
                json.Whole(group, most);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void List<T>(this Utf8JsonWriter json, string key, IReadOnlyList<T> items, Action<T> write)
    {
        if (items.Count > 0)
        {
            json.WriteStartArray(key);
            foreach (var item in items)
            {
                write(item);
            }

            json.WriteEndArray();
        }
    }

    private static void Text(this Utf8JsonWriter json, string key, string? text)
    {
        if (text is not null)
        {
            json.WriteString(key, text);
        }
    }

    private static void Whole(this Utf8JsonWriter json, string key, long? whole)
    {
        if (whole is not null)
        {
            json.WriteNumber(key, whole.Value);
        }
    }

    private static void Number(this Utf8JsonWriter json, string key, double? number)
    {
        if (number is not null)
        {
            json.WriteNumber(key, number.Value);
        }
    }
}
