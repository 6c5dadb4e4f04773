using System.Net;
using Understudy.Data;
using Understudy.Recipes;
using Understudy.Storage.Blobs;
using Understudy.Storage.State;

namespace Understudy.Storage;

/// <summary>
/// Checks that a new recipe suits the stored rows, and that a new file suits the recipe and the other files.
/// </summary>
internal sealed class RecipeFit(Shards shards)
{
    private const int SampleRows = 256;

    /// <summary>The input options that a file was read under, as a recipe.</summary>
    public static string InputOf(Recipe given, FileReport report) =>
        new Recipe
        {
            Input = given.Input with
            {
                Id = null,
                Format = given.Input.Format ?? report.Format,
                Header = given.Input.Header ?? report.Header,
                Separator = given.Input.Separator ?? report.Separator,
                Sheet = given.Input.Sheet ?? report.Sheet,
            },
        }.ToJson();

    /// <summary>
    /// A file that joins others is read as they were. One that replaces a file of version 1.0 is read as strictly as
    /// that: were a first line now left out, the rows' numbers would shift, and deleted rows come back under others.
    /// </summary>
    public static Recipe ToReadBy(DataSetState state, StoredFile[] others)
    {
        var given = state.GivenRecipe();
        return others.Length > 0 ? state.ResolvedRecipe()
            : HasChoiceOfVersion1(state) ? given with { Input = given.Input with { Lenient = false } }
            : given;
    }

    /// <summary>Resolves a recipe that is to replace that of a data set with files.</summary>
    public async Task<Resolution> ToStoredRowsAsync(DataSetState state, Recipe recipe)
    {
        foreach (var file in state.Files)
        {
            RequireSameReading(recipe.Input, Recipe.Parse(file.Input).Input, file.Upload.Name);
        }

        var id = state.ResolvedRecipe().Input.Id;
        var first = await shards.RawAsync(state.ShardsOf(state.Files[0]).First());
        if (recipe.Input.Id is { } wanted && !first.Keys(wanted).AsSpan().SequenceEqual(first.Keys(id)))
        {
            throw Conflict(
                "The stored rows, and any deletions, go by "
                    + (id is null ? "row number or node name" : $"the ids in '{id}'"),
                "id"
            );
        }

        var resolution = RecipeResolver.Resolve(
            recipe with
            {
                Input = recipe.Input with { Id = id },
            },
            first,
            chooseId: false
        );
        new RowBinder(resolution.Recipe).Bind(first);
        return resolution;
    }

    /// <summary>
    /// The recipe for a file that joins <paramref name="others"/>. A file that stands alone settles anew what the
    /// recipe leaves open.
    /// </summary>
    public async Task<Resolution> ToNewFileAsync(DataSetState state, StoredFile[] others, RawBlock first)
    {
        if (others.Length == 0 && KeepsEarlierChoice(state, first))
        {
            return state.StoredResolution();
        }

        if (others.Length == 0)
        {
            var given = state.GivenRecipe();
            var keepsIds = state.Resolved is not null && (given.Objective is not null || state.Job!.Deletions > 0);
            var input = keepsIds ? given.Input with { Id = state.ResolvedRecipe().Input.Id } : given.Input;
            return RecipeResolver.Resolve(given with { Input = input }, first, chooseId: !keepsIds);
        }

        var recipe = state.ResolvedRecipe();
        var stored = await shards.RawAsync(state.ShardsOf(others[^1]).Last());
        if (recipe.Input.Id is null && !(first.IsGraph && stored.IsGraph))
        {
            throw new InvalidInputException(
                $"{first.File.Name}: Without an id column (input.id) a data set has one file. "
                    + $"Upload this one as '{others[0].Upload.Name}' to replace that."
            );
        }

        if (others.Length >= ServiceLimits.Files)
        {
            throw new InvalidInputException(
                $"{first.File.Name}: A data set may have up to {ServiceLimits.Files} files."
            );
        }

        // One binder refuses vectors of another length than it has seen.
        var binder = new RowBinder(recipe);
        binder.Bind(stored.Where(row => row < SampleRows));
        binder.Bind(first.Where(row => row < SampleRows));
        return state.StoredResolution();
    }

    /// <summary>Version 1.0 chose a table's columns by other rules, and never leniently.</summary>
    private static bool HasChoiceOfVersion1(DataSetState state) =>
        state.Resolved is not null
        && RecipeResolver.IsLenient(state.GivenRecipe())
        && state.ResolvedRecipe() is { Input.Lenient: null } resolved
        && resolved.Inputs.All(slot => slot.Kind != InputKind.Links);

    /// <summary>The choice of version 1.0 stays for as long as the columns do.</summary>
    private static bool KeepsEarlierChoice(DataSetState state, RawBlock first) =>
        state.Files is [var replaced]
        && replaced.Columns.SequenceEqual(first.Columns)
        && !first.IsGraph
        && HasChoiceOfVersion1(state);

    private static void RequireSameReading(InputSpec wanted, InputSpec used, string file)
    {
        (string Key, object? Wanted, object? Used)[] options =
        [
            ("format", wanted.Format, used.Format),
            ("header", wanted.Header, used.Header),
            ("separator", wanted.Separator, used.Separator),
            ("decimal", wanted.Decimal, used.Decimal),
            ("encoding", wanted.Encoding, used.Encoding),
            ("sheet", wanted.Sheet, used.Sheet),
            ("skip", wanted.Skip, used.Skip),
            ("end", wanted.End, used.End),
        ];
        if (Array.Find(options, option => option.Wanted?.Equals(option.Used) == false).Key is { } key)
        {
            throw Conflict($"'{file}' is stored as it was read then", key);
        }
    }

    private static RefusalException Conflict(string reason, string key) =>
        new(
            HttpStatusCode.Conflict,
            $"{reason}, so input.{key} cannot change. Make a new data set with this recipe and upload the files to it."
        );
}
