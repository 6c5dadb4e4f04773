using System.Text;
using System.Text.Json;
using Understudy.Rows;

namespace Understudy.Recipes;

/// <summary>Reads a recipe, and refuses whatever can be seen to be wrong without the data.</summary>
internal static class RecipeParser
{
    /// <summary>People write recipes by hand, so comments and trailing commas pass.</summary>
    public static JsonDocumentOptions Syntax =>
        new()
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = RecipeSchema.DeepestNesting,
        };

    public static Recipe Parse(string json)
    {
        if (json.Length > RecipeSchema.LongestText)
        {
            throw new InvalidInputException(
                $"The recipe is longer than the limit of {RecipeSchema.LongestText} characters."
            );
        }

        try
        {
            using var document = JsonDocument.Parse(Encoding.UTF8.GetBytes(json.TrimStart('\uFEFF')), Syntax);
            return ReadRecipe(new(document.RootElement, ""));
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            throw new InvalidInputException(
                $"The recipe is not valid JSON, on line {error.LineNumber + 1}: {cause}",
                inner: error
            );
        }
        catch (InvalidOperationException error)
        {
            // The document unescapes a text only when it is asked for.
            throw new InvalidInputException(
                "The recipe holds a \\u escape that is no Unicode character.",
                inner: error
            );
        }
    }

    private static Recipe ReadRecipe(RecipeNode node)
    {
        node.WithKeys(
            "input",
            "objective",
            "constraint",
            "deletions",
            "algorithm",
            "epsilon",
            "rehearse",
            "reference",
            "solver",
            "seed"
        );
        var defaults = new Recipe();
        var recipe = new Recipe
        {
            Input = node["input"] is { } input ? ReadInput(input) : defaults.Input,
            Objective = node["objective"] is { } objective ? ObjectiveParser.Read(objective) : null,
            Constraint = node["constraint"] is { } constraint ? ReadConstraint(constraint) : defaults.Constraint,
            Deletions = node["deletions"]?.Count(0, Limits.Deletions) ?? defaults.Deletions,
            Algorithm = node["algorithm"]?.Choice<Algorithm>() ?? defaults.Algorithm,
            Epsilon = node["epsilon"] is { } epsilon ? ReadEpsilon(epsilon) : null,
            Rehearse = node["rehearse"]?.Flag() ?? defaults.Rehearse,
            Reference = node["reference"] is { } reference ? ReadReference(reference) : null,
            Solver = node["solver"]?.Choice<Solver>(),
            Seed = node["seed"]?.Whole(long.MinValue, long.MaxValue),
        };
        return recipe is { Algorithm: Algorithm.Exchange, Objective.IsMonotone: false }
            ? throw node.Required("algorithm")
                .Invalid("'exchange' needs a monotone objective, and a graph-cut with redundancy above 0.5 is not")
            : recipe;
    }

    private static double ReadEpsilon(RecipeNode node)
    {
        var epsilon = node.Number(Limits.SmallestEpsilon, 1);
        node.Expect(epsilon < 1, "below 1");
        return epsilon;
    }

    private static int ReadReference(RecipeNode node)
    {
        node.Expect(!node.IsText || node.Text() == "all", "a number of rows or \"all\"");
        return node.IsText ? int.MaxValue : node.Count(1, int.MaxValue);
    }

    private static InputSpec ReadInput(RecipeNode node)
    {
        node.WithKeys("format", "header", "id", "separator", "decimal", "encoding", "sheet", "skip");
        return new()
        {
            Format = node["format"]?.OneOf("format", RecipeSchema.Formats),
            Header = node["header"]?.Flag(),
            Id = node["id"]?.Name(),
            Separator = node["separator"] is { } separator ? ReadSeparator(separator) : null,
            Decimal = node["decimal"]?.OneOf("decimal mark", [".", ","])[0],
            Encoding = node["encoding"]?.Text(),
            Sheet = node["sheet"]?.Name(),
            Skip = node["skip"]?.Count(0, int.MaxValue),
        };
    }

    private static char ReadSeparator(RecipeNode node)
    {
        var text = node.Text() switch
        {
            "tab" or "\\t" => "\t",
            "space" => " ",
            var other => other,
        };
        node.Expect(
            text is ['\t' or (>= ' ' and <= '~' and not '"')],
            "one ASCII character other than a quote, or \"tab\""
        );
        return text[0];
    }

    private static ConstraintSpec ReadConstraint(RecipeNode node)
    {
        node.WithKeys("size", "quotas", "slots", "forest");
        var constraint = new ConstraintSpec
        {
            Size = node["size"]?.Count(1, Limits.Size),
            Quotas = node["quotas"]?.Items().ConvertAll(ReadQuota) ?? [],
            Slots = node["slots"]?.WithKeys("column", "separator", "each") is { } slots
                ? new(
                    slots.Required("column").Name(),
                    slots["separator"]?.Text() ?? "|",
                    slots["each"]?.Count(1, int.MaxValue) ?? 1
                )
                : null,
            Forest = node["forest"]?.WithKeys("from", "to") is { } forest
                ? new(forest.Required("from").Name(), forest.Required("to").Name())
                : null,
        };
        if (
            (constraint.Quotas.Count > 0 ? 1 : 0)
                + (constraint.Slots is null ? 0 : 1)
                + (constraint.Forest is null ? 0 : 1)
            > 1
        )
        {
            throw node.Invalid(
                "may have only one of 'quotas', 'slots' and 'forest': together they are not one matroid"
            );
        }

        if (constraint.Forest is { } links && links.From == links.To)
        {
            throw node.Required("forest").Invalid("needs two different columns");
        }

        return constraint.Quotas.Count <= RecipeSchema.MostQuotas
            ? constraint
            : throw node.Invalid($"may have at most {RecipeSchema.MostQuotas} quotas");
    }

    private static QuotaSpec ReadQuota(RecipeNode node)
    {
        node.WithKeys("column", "each", "except");
        var (except, groups) = (new Dictionary<string, int>(), new HashSet<string>());
        foreach (var (group, most) in node["except"]?.Members() ?? [])
        {
            except[group] = groups.Add(Hashing.Fold(group))
                ? most.Count(0, int.MaxValue)
                : throw node.Required("except")
                    .Invalid($"has {Names.Quote(group)} twice: case and spacing do not tell groups apart");
        }

        return new(node.Required("column").Name(), node["each"]?.Count(0, int.MaxValue) ?? 1, except);
    }
}
