using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Understudy.Primitives;

/// <summary>
/// Arrays of many megabytes. On Linux they ask for huge pages, as numpy's do: in a virtual machine, touching memory a
/// small page at a time can take longer than all the arithmetic on it.
/// </summary>
internal static class LargeArrays
{
    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        var isLarge = (long)length * Unsafe.SizeOf<T>() >= 2 * HugePage;
        var array = GC.AllocateUninitializedArray<T>(length, pinned: isLarge);
        return isLarge ? Advised(array) : array;
    }

    /// <summary>Zeroed, and never moved.</summary>
    public static T[] Pinned<T>(int length)
        where T : unmanaged => Advised(GC.AllocateArray<T>(length, pinned: true));

    private static T[] Advised<T>(T[] array)
        where T : unmanaged
    {
        var start = Marshal.UnsafeAddrOfPinnedArrayElement(array, 0);
        var first = (start + HugePage - 1) & -HugePage;
        var end = (start + ((nint)array.Length * Unsafe.SizeOf<T>())) & -HugePage;
        if (OperatingSystem.IsLinux() && end > first)
        {
            // It is only advice: where it is refused, the array works as it is.
            _ = Advise(first, end - first, AdviseHugePages);
        }

        return array;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(nint address, nint length, int advice);
}
