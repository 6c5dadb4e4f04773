namespace Understudy;

/// <summary>A recipe, file, summary or request cannot be used as it is. The message names the cause.</summary>
public sealed class InvalidInputException : Exception
{
    internal InvalidInputException(string message, string? withoutData = null, Exception? inner = null)
        : base(message, inner) => WithoutData = withoutData ?? message;

    /// <summary>
    /// The message without the ids and cells that it quotes: what may be logged, or kept after an erasure.
    /// </summary>
    internal string WithoutData { get; }

    /// <summary>For a fault in a recipe's JSON: the path of the value, and what the message says after it.</summary>
    internal (string Path, string Problem)? InRecipe { get; init; }
}
